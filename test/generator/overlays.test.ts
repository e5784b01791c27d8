import { expect, test } from "vitest";
import { compileSpec } from "../../generator/compile.js";
import { Diagnostics } from "../../generator/diagnostics.js";
import { loadSpec } from "../../generator/load/index.js";
import { folderWith } from "../support/folder.js";

const { extensions, instructions } = loadSpec(["bundled"], new Diagnostics()) as Record<
  string,
  Record<string, string>[]
>;

test.each(extensions.map(({ name }) => name))("the bundled spec is whole without %s", (name) => {
  const overlay = folderWith({ "a.yaml": `version: 1\nremove: { extensions: [${name}] }\n` });
  const left = compileSpec(["bundled", overlay]).encoding.instructions.map((instruction) => instruction.name);
  expect(left).toContain("add.w");
  expect(instructions.filter((entry) => entry.extension === name && left.includes(entry.name))).toEqual([]);
});
