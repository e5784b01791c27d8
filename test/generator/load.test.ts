import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Diagnostics } from "../../generator/diagnostics.js";
import { loadSpec } from "../../generator/load/index.js";
import { parseFile } from "../../generator/load/parse.js";
import { placeOf, placeWithin } from "../../generator/load/places.js";
import { formatDiagnostics } from "../../generator/report.js";
import { folderWith } from "../support/folder.js";

function load(...layers: string[]) {
  const diagnostics = new Diagnostics();
  const document = loadSpec(layers, diagnostics);
  expect(diagnostics.all.map(({ message }) => message)).toEqual([]);
  return document as Record<string, { name: string; [key: string]: unknown }[]>;
}

function parse(text: string) {
  const diagnostics = new Diagnostics();
  const [data] = parseFile({ path: "a.yaml", text }, diagnostics);
  expect(diagnostics.all).toEqual([]);
  return data;
}

const names = (entries: { name: string }[]) => entries.map(({ name }) => name);
const extensions = (...entries: string[]) => `version: 1\nextensions: [${entries.map((entry) => `{${entry}}`)}]\n`;

describe("files as people save them", () => {
  const text = "version: 1\nextensions:\n  - name: a\n    description: |\n      龙芯 é 🐉\n      two\n";
  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  const utf32 = (text: string) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)!).buffer);

  test.each([
    ["UTF-8 with a BOM", `\ufeff${text}`],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["CR", text.replaceAll("\n", "\r")],
    ["UTF-16LE", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16LE without a BOM", utf16(text)],
    ["UTF-16BE without a BOM", utf16(text).swap16()],
    ["UTF-32LE", utf32(`\ufeff${text}`)],
    ["UTF-32BE", utf32(`\ufeff${text}`).swap32()],
    ["decomposed accents", text.normalize("NFD")],
    ["trailing spaces", text.replaceAll("\n", " \t\n")],
    ["no final line end", text.trimEnd()],
    ["document markers", `%YAML 1.2\n---\n${text}...\n---\nversion: 1\n`],
  ])("%s", (_, contents) => {
    expect(load(folderWith({ "a.yaml": contents })).extensions).toEqual([
      { name: "a", description: "龙芯 é 🐉\ntwo\n" },
    ]);
  });

  test.each([
    ["0xFFFF_ffff_ffff_ffff", 2n ** 64n - 1n],
    ["9007199254740993", 2n ** 53n + 1n],
    ["-0x8000000000000000", -(2n ** 63n)],
    ["0b1010_0101", 165],
    ["0o17", 15],
    ["+1_000", 1000],
    ["-0", 0],
    ["6.10", "6.10"],
    ["31:16", "31:16"],
    ["010", "010"],
    ["no", "no"],
    ["!!str 7", "7"],
  ])("%s is read as %s", (written, value) => {
    expect(parse(`a: ${written}\n`).a).toBe(value);
  });

  test("a mapping's own keys win over merged ones, and earlier merges over later ones", () => {
    const data = parse("a: &a { x: 1, y: 1 }\nb: &b { y: 2, z: 2 }\nc: { x: 3, <<: [*a, *b] }\nd: { <<: *a, y: 4 }\n");
    expect([data.c, data.d]).toEqual([
      { x: 3, y: 1, z: 2 },
      { x: 1, y: 4 },
    ]);
  });

  test("files are read in an order that their suffix does not change, once each, without hidden ones", () => {
    const folder = folderWith({
      "a.yml": extensions("name: first"),
      "a.yb.YAML": extensions("name: second"),
      "b/c.yaml": extensions("name: third"),
      "commented-out.yaml": "version: 1\nextensions:\n#  - name: later\n",
      ".#a.yaml": "{",
      "a.yaml~": "{",
    });
    symlinkSync(folder, join(folder, "b/loop"));
    expect(names(load(folder).extensions)).toEqual(["first", "second", "third"]);
  });

  test("an endless list is one error", () => {
    const diagnostics = new Diagnostics();
    parseFile({ path: "a.yaml", text: `a: [${"1,".repeat(10_001)}]\n` }, diagnostics);
    expect(diagnostics.all.map(({ message }) => message)).toEqual(["This has more than 10000 items."]);
  });

  test("what cannot be a spec is refused by name", () => {
    const folder = folderWith({ "big/a.yaml": "#".repeat(2 ** 20 + 1), "none/notes.txt": "" });
    expect(() => load(join(folder, "big"))).toThrow(/a\.yaml is larger than 1 MiB/);
    expect(() => load(join(folder, "none"))).toThrow(/none holds no \.yaml or \.yml file/);
    expect(() => load(join(folder, "absent"))).toThrow(/Cannot read .*absent: no such file or directory/);
  });
});

describe("places inside strings", () => {
  test.each([
    ["plain", "a: rd = rj + oops # oops\n", "oops"],
    ["plain over lines", "a: rd =\n  rj +\n\n  oops\n", "oops"],
    ["single-quoted", "a: 'it''s ''x'' oops'\n", "oops"],
    ["double-quoted", 'a: "\\"x\\"\\n\\u00e9\\U0001F409\\x20 \\\n  o\\x6fps"\n', "o\\x6fps"],
    ["literal", "a: |2 # oops\n    x\n\n  y oops\n", "oops"],
    ["folded", "a: >-\n  x\n  y\n\n    z\n  oops\n", "oops"],
    ["aliased", "b: &b !!str x oops\na: *b\n", "oops"],
  ])("%s", (style, text, written) => {
    const data = parse(text);
    const index = (data.a as string).indexOf("oops");
    const { start, end } = placeWithin(data, "a", index, index + 4);
    const expected = style === "plain" ? text.indexOf(written) : text.lastIndexOf(written);
    expect([start, end]).toEqual([expected, expected + written.length]);
  });

  test("the end of a block is right after its last character", () => {
    const text = "a: |\n  x +\nb: 1\n";
    expect(placeWithin(parse(text), "a", 4, 4).start).toBe(text.indexOf("+") + 1);
  });
});

describe("overlays", () => {
  const instruction = (name: string, more = "") => `  - { name: ${name}, format: f, opcode: 0, does: x${more} }\n`;
  const base = () =>
    folderWith({
      "a.yaml": extensions("name: c, needs: [b]", "name: b, needs: [a]", "name: a", "name: d"),
      "b.yaml":
        "version: 1\ninstructions:\n" +
        instruction("one", ", extension: c") +
        instruction("two", ", examples: [{ extension: b, then: {} }, { rj: 1, then: {} }]") +
        instruction("three", ", extension: d"),
    });
  const overlay = (text: string) => folderWith({ "overlay.yaml": text });

  test("an added entry goes last, and a replacement keeps the position but none of the keys", () => {
    const document = load(base(), overlay(extensions("name: e", "name: b, replaces: true")));
    expect(document.extensions).toEqual([{ name: "c", needs: ["b"] }, ...[..."bade"].map((name) => ({ name }))]);
  });

  test("removing an extension takes along all that depends on it", () => {
    const document = load(base(), overlay("version: 1\nremove: { extensions: [a] }\n"));
    expect(names(document.extensions)).toEqual(["d"]);
    expect(names(document.instructions)).toEqual(["two", "three"]);
    const examples = document.instructions[0].examples as object[];
    expect(examples).toEqual([{ rj: 1, then: {} }]);
    const { file, start, end } = placeOf(examples, 0);
    expect(file.text.slice(start, end)).toBe("{ rj: 1, then: {} }");
  });

  test("a removed name is free again, and the base is left whole for the next load", () => {
    const folder = base();
    const text = `version: 1\ninstructions:\n${instruction("one")}remove: { instructions: [one], extensions: [b] }\n`;
    expect(names(load(folder, overlay(text)).instructions)).toEqual(["two", "three", "one"]);
    expect(load(folder).instructions[1].examples).toHaveLength(2);
  });
});

test("a report stays short for an endless line and for endless errors", () => {
  const file = { path: "a.yaml", text: `${"x".repeat(100_000)}\n` };
  const errors = Array.from({ length: 60 }, (_, index) => ({
    place: { file, start: 5000 + index, end: 90_000 },
    message: file.text,
  }));
  const report = formatDiagnostics(errors);
  expect(report).toMatch(/a\.yaml: 10 more not shown\.\n\n60 errors in the spec\.$/);
  expect(Math.max(...report.split("\n").map((line) => line.length))).toBeLessThan(700);
});
