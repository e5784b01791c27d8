import { Composer, type CST, Lexer, type ParsedNode, Parser, type YAMLError } from "yaml";
import type { Diagnostic, Diagnostics, SourceFile } from "../diagnostics.js";
import { limits } from "./limits.js";

/** The roots of a file's YAML documents. Only the first syntax error is reported: the rest mostly follow from it. */
export function parseSyntax(file: SourceFile, diagnostics: Diagnostics): ParsedNode[] {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  let problem = findStrayText(file);
  for (const lexeme of problem ? [] : new Lexer().lex(file.text)) {
    tokens.push(...parser.next(lexeme));
    if (tokens.at(-1)?.type === "error") break;
    // Besides the collections, the stack holds the document and the current scalar.
    if (parser.stack.length > limits.nesting + 2) {
      const place = { file, start: parser.offset - 1, end: parser.offset };
      problem = { place, message: `This is nested more than ${limits.nesting} levels deep.` };
      break;
    }
  }
  if (problem === undefined) {
    const composer = new Composer({ schema: "failsafe", uniqueKeys: false });
    const documents = [...composer.compose([...tokens, ...parser.end()])];
    const [first] = documents.flatMap((document) => document.errors).sort((a, b) => a.pos[0] - b.pos[0]);
    if (first === undefined) return documents.flatMap((document) => document.contents ?? []);
    problem = explain(file, first);
  }
  diagnostics.error(problem.place, problem.message, { hint: problem.hint });
  return [];
}

const strayTexts = [
  {
    pattern: /^(<{7}|>{7})(?= |$)/m,
    message: "This is a merge conflict marker.",
    hint: "Resolve the conflict first.",
  },
  {
    pattern: /(?<=^ {0,200})[\u00a0\u2000-\u200b\u202f\u3000]+/m,
    message: "This line is indented with a no-break or wide space, which YAML reads as text.",
    hint: "Indent with plain spaces.",
  },
  {
    pattern: /(?<=^ {0,200}(?:-|(?:- )?\w{1,64}:))[\u00a0\u2000-\u200b\u202f\u3000]/m,
    message: "This is a no-break or wide space, which YAML reads as text.",
    hint: "Type a plain space instead.",
  },
  {
    pattern: /^```/m,
    message: "This is a Markdown code fence.",
    hint: "Keep only the YAML between the fences.",
  },
];

/** Mistakes that YAML would misread, or blame on something else. */
function findStrayText(file: SourceFile): Diagnostic | undefined {
  for (const { pattern, message, hint } of strayTexts) {
    const match = pattern.exec(file.text);
    if (match) return { place: { file, start: match.index, end: match.index + match[0].length }, message, hint };
  }
  return undefined;
}

const quoteIt = "Put the whole value in quotes.";

function explain(file: SourceFile, error: YAMLError): Diagnostic {
  const { text } = file;
  const start = Math.min(error.pos[0], text.length - 1);
  const at = (from: number, length = 1): Diagnostic["place"] => ({ file, start: from, end: from + length });
  const place = at(start, error.pos[1] - start);
  const lineStart = start === 0 ? 0 : text.lastIndexOf("\n", start - 1) + 1;
  const line = text.slice(lineStart, text.indexOf("\n", start));
  const indentation = /^\s*/.exec(line)![0];

  if (error.code === "TAB_AS_INDENT" || indentation.includes("\t")) {
    const tab = lineStart + Math.max(0, line.indexOf("\t"));
    return { place: at(tab), message: "YAML does not allow tabs in indentation.", hint: "Indent with spaces." };
  }
  if (/^Missing closing ["']quote/.test(error.message)) {
    const quote = text.lastIndexOf(error.message.includes('"') ? '"' : "'", start);
    return { place: at(quote), message: "This quote is never closed." };
  }
  if (/^Flow (map|sequence).* end with a/.test(error.message)) {
    const [open, close] = error.message.endsWith("}") ? "{}" : "[]";
    return { place: at(findUnclosed(text, start, open, close)), message: `This "${open}" is never closed.` };
  }
  if (error.code === "BLOCK_AS_IMPLICIT_KEY") {
    const colon = start + Math.max(0, text.slice(start).search(/:\s/));
    if (colon < lineStart + line.length) {
      return { place: at(colon), message: 'YAML reads ": " inside a value as the end of another key.', hint: quoteIt };
    }
    const nextKey = text.lastIndexOf("\n", colon) + 1;
    return {
      place: at(nextKey + text.slice(nextKey).search(/\S/)),
      message: "This line is indented further than the key above it, which already has a value.",
      hint: "Keys of one mapping must start in the same column.",
    };
  }
  if (error.code === "BAD_INDENT" || /^(Sequence item without|A block sequence may not)/.test(error.message)) {
    return {
      place: at(start + Math.max(0, text.slice(start).search(/\S/))),
      message: "This line does not line up with the lines before it.",
      hint: 'Keys of one mapping must start in the same column, and so must the "-" of each item of a list.',
    };
  }
  if (/^Implicit (map )?keys need/.test(error.message)) {
    const hint = 'Write "key: value", with a space after the colon.';
    return { place, message: "This should be a key, but no colon and space follow it.", hint };
  }
  if (error.code === "BAD_DQ_ESCAPE") {
    const hint = "Use single quotes, in which a backslash is plain text.";
    return { place, message: "YAML does not know this escape sequence.", hint };
  }
  if (error.code === "BAD_SCALAR_START") {
    return { place: at(start), message: `A value without quotes cannot begin with "${text[start]}".`, hint: quoteIt };
  }
  if (/^(Unexpected .* at node end|Missing , |Unexpected flow-|Block collections are not)/.test(error.message)) {
    const hint =
      "Check for a missing comma. Text that holds any of [ ] { } , or a quote needs quotes around all of it.";
    return { place, message: "YAML takes the value to end before this.", hint };
  }
  return { place, message: `This is not valid YAML: ${error.message[0].toLowerCase()}${error.message.slice(1)}.` };
}

function findUnclosed(text: string, before: number, open: string, close: string): number {
  for (let index = before - 1, depth = 0; index >= 0; index--) {
    if (text[index] === close) depth++;
    else if (text[index] === open && depth-- === 0) return index;
  }
  return before;
}
