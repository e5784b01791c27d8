import { expect, test } from "vitest";
import { compileSpec } from "../../generator/compile.js";
import { Diagnostics } from "../../generator/diagnostics.js";
import { loadSpec } from "../../generator/load/index.js";
import { contentsOf, folderWith } from "../support/folder.js";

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

test.each<[string, string, (text: string) => string]>([
  ["an emptied file", "exceptions.yaml", () => ""],
  ["the code that runs functions", "hypercalls.yaml", (text) => text.replace("code: 0x100", "cdoe: 0x100")],
  ["the signature leaf", "cpucfg.yaml", (text) => text.replace("index: 0x40000000", "indx: 0x40000000")],
  ["the oldest host", "vmm.yaml", (text) => text.replace("rules:", "rule:")],
  ["a CSR that much code uses", "csr.yaml", (text) => text.replace("number: 0x0", "number: zero")],
])("a mistake in %s is one error", (_, file, damage) => {
  const files = contentsOf("spec");
  expect(() => compileSpec([folderWith({ ...files, [file]: damage(files[file]) })])).toThrow(/\n1 error in the spec/);
});
