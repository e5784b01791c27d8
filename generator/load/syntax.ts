import { parseAllDocuments, type ParsedNode } from "yaml";
import type { Diagnostics, SourceFile } from "../diagnostics.js";

export function parseSyntax(file: SourceFile, diagnostics: Diagnostics): ParsedNode[] {
  const documents = parseAllDocuments(file.text, { schema: "failsafe", uniqueKeys: false, prettyErrors: false });
  const [error] = documents.flatMap((document) => [...document.errors, ...document.warnings]);
  if (error === undefined) return documents.flatMap((document) => document.contents ?? []);
  diagnostics.error({ file, start: error.pos[0], end: error.pos[1] }, `${error.message}.`);
  return [];
}
