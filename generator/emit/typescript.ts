import { readFileSync } from "node:fs";
import { printStructure, type StatementStructures } from "ts-morph";
import { packagePath } from "../package-root.js";
import { type GeneratedFile, notice } from "./file.js";

export type Statement = StatementStructures | string;

/** A TypeScript module. `specSource` names the part of the spec that it comes from, such as "the instructions". */
export function typescriptFile(path: string, specSource: string, statements: readonly Statement[]): GeneratedFile {
  let text = `// ${notice(specSource)}\n`;
  let previous = "";
  for (const statement of statements) {
    const printed = print(statement);
    if (printed === "") continue;
    text += `${isImport(previous) && isImport(printed) ? "" : "\n"}${printed}\n`;
    previous = printed;
  }
  return { path, text };
}

/** Fixed code that generated code needs, copied from generator/support/. */
export function supportFile(path: string): GeneratedFile {
  const text = readFileSync(packagePath("generator/support", path), "utf8").replaceAll("\r\n", "\n");
  return typescriptFile(path, `generator/support/${path}`, [text]);
}

function print(statement: Statement): string {
  return (typeof statement === "string" ? statement : printStructure(statement, { indentNumberOfSpaces: 2 })).trim();
}

function isImport(statement: string): boolean {
  return /^(import |export (\*|\{|type \{))/.test(statement);
}
