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
]);

const TOKEN =
  /(?<blank>[ \t\r]+|#.*)|(?<separator>[\n;])|(?<name>[A-Za-z_]\w*)|(?<number>\d\w*)|(?<symbol><<|>>|[<>=!]=|\.\.|&(?!&)|\|(?!\|)|[-+*/%^~<>=()[\]{}:,.])|&&|\|\||[^]/gu;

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
