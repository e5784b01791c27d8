import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compileSpec } from "../../generator/compile.js";
import { Diagnostics } from "../../generator/diagnostics.js";
import { generate } from "../../generator/index.js";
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

const blocks = [...readFileSync("docs/spec.md", "utf8").matchAll(/^```(\w+)\n([^]*?)^```/gm)];

test.each(blocks.map((block) => block[2]).filter((text) => /^version: 1$/m.test(text)))(
  "whole file %# of docs/spec.md works as an overlay",
  (text) => {
    const { files } = generate({ specs: ["bundled", folderWith({ "a.yaml": text })], out: folderWith(), check: true });
    expect(files).not.toEqual([]);
  },
);

test("the program in docs/spec.md runs on the built package", () => {
  const [, , program] = blocks.find((block) => block[2].includes('"loongpv/generator"'))!;
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", program], { encoding: "utf8" })).toBe(
    "out of date\n",
  );
});
