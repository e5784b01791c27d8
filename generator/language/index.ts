/** Compiles the strings of the spec that hold the semantics language. */
import type { Diagnostics } from "../diagnostics.js";
import { placeWithin } from "../load/places.js";
import { ExpressionChecker } from "./check-expressions.js";
import { checkBlock } from "./check-statements.js";
import { parseClauses, parseTerm } from "./parser.js";
import { FollowOnError, Scope } from "./scope.js";
import { LanguageError } from "./tokens.js";
import type { Expression, Statement } from "./tree.js";

export { evaluate } from "./evaluate.js";
export { printBigInt } from "./print-bigint.js";
export type { Expression } from "./tree.js";

/** Undefined if the text has errors. */
function compile<T>(
  node: object,
  key: string,
  diagnostics: Diagnostics,
  check: (text: string, report: (error: unknown) => void) => T,
): T | undefined {
  let failed = false;
  const report = (error: unknown): void => {
    failed = true;
    if (error instanceof FollowOnError) return;
    if (!(error instanceof LanguageError)) throw error;
    diagnostics.error(placeWithin(node, key, error.span.start, error.span.end), error.message, { hint: error.hint });
  };
  try {
    const result = check((node as Record<string, string>)[key], report);
    return failed ? undefined : result;
  } catch (error) {
    report(error);
    return undefined;
  }
}

/** `returns` is the width of a procedure's result, 0 for none, and undefined for code that may set the PC. */
export function compileStatements(
  node: object,
  key: string,
  scope: Scope,
  returns: number | undefined,
  diagnostics: Diagnostics,
): Statement[] | undefined {
  return compile(node, key, diagnostics, (text, report) => {
    const clauses = parseClauses(text);
    if (clauses.length > 0) return checkBlock(clauses, scope, { returns, report });
    throw new LanguageError({ start: 0, end: text.length }, "No behaviour is given.", 'To mean it, write "nothing".');
  });
}

export function compileValue(
  node: object,
  key: string,
  scope: Scope,
  width: number,
  diagnostics: Diagnostics,
): Expression | undefined {
  const role = width === 1 ? "a condition" : "the result";
  return compile(node, key, diagnostics, (text) => new ExpressionChecker(scope).exactly(parseTerm(text), width, role));
}

/** A condition over nothing but the given variables, by name and width. */
export function compileCondition(
  node: object,
  key: string,
  variables: ReadonlyMap<string, number>,
  diagnostics: Diagnostics,
): Expression | undefined {
  const locals = [...variables].map(([name, width]) => ({ name, width, mutable: false }));
  return compileValue(node, key, new Scope().withLocals(locals), 1, diagnostics);
}
