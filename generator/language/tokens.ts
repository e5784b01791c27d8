import type { Place } from "../diagnostics.js";

/** A range of the text being compiled. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Token extends Span {
  readonly kind: "name" | "number" | "symbol" | "separator" | "end";
  readonly text: string;
}

/** A mistake in a `does` or `when` text. */
export class LanguageError extends Error {
  constructor(
    readonly span: Span,
    message: string,
    readonly hint?: string,
    /** The other side of a conflict, in this text or elsewhere. */
    readonly related?: { readonly at: Span | Place; readonly message: string },
  ) {
    super(message);
  }
}

export const KEYWORDS: ReadonlySet<string> = new Set(
  "let if then else for in raise return nothing and or not".split(" "),
);

const OTHER_SPELLINGS = new Map([
  ["&&", 'Write "and".'],
  ["||", 'Write "or".'],
  ["!", 'Write "not".'],
  ["?", 'Write "if a then b else c".'],
  [">>>", 'Write ">>", which shifts in zeros unless its left side is signed(...).'],
  ["===", 'Write "==".'],
  ["!==", 'Write "!=".'],
  ["//", 'A comment begins with "#".'],
  ["/*", 'A comment begins with "#".'],
  ...[..."+-*&|^"].map((operator) => [`${operator}=`, `Write "a = a ${operator} b".`] as const),
]);

const TOKEN =
  /(?<blank>[ \t\r]+|#.*)|(?<separator>[\n;])|(?<name>[A-Za-z_]\w*)|(?<number>\d\w*)|&&|\|\||>>>|[=!]==|\/[/*]|[-+*&|^]=|(?<symbol><<|>>|[<>=!]=|\.\.|[-+*/%&|^~<>=()[\]{}:,.])|[^]/gu;

export function numberOf(token: Token): bigint {
  const digits = token.text.replaceAll("_", "");
  if (/^(0x[\da-f]+|0b[01]+|0o[0-7]+|0|[1-9]\d*)$/i.test(digits)) return BigInt(digits);
  throw new LanguageError(token, "This is not a number.", "Write 42, 0x2a, 0b101010 or 1_000, without a leading zero.");
}

/** Line ends separate statements, except inside round or square brackets. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const match of text.matchAll(TOKEN)) {
    const span = { start: match.index, end: match.index + match[0].length };
    if (match.groups?.blank !== undefined || (match[0] === "\n" && depth > 0)) continue;
    const kind = (["separator", "name", "number", "symbol"] as const).find((name) => match.groups?.[name]);
    if (kind === undefined) {
      throw new LanguageError(span, `${JSON.stringify(match[0])} has no meaning here.`, OTHER_SPELLINGS.get(match[0]));
    }
    if (match[0] === "(" || match[0] === "[") depth++;
    if (match[0] === ")" || match[0] === "]") depth--;
    tokens.push({ kind, text: match[0], ...span });
  }
  const end = text.trimEnd().length;
  return [...tokens, { kind: "end", text: "", start: end, end }];
}
