import { group, infix, literalValue } from "./int32-code.js";

/**
 * TypeScript rejects a comparison whose sides it takes for different literals, even across a call that changes one.
 * This follows, through one function, what it may think it knows.
 */
export class LiteralTypes {
  private readonly known = new Set<string>();

  declare(name: string, code: string): void {
    if (this.mayBeLiteral(code)) this.known.add(name);
  }

  equal(a: string, operator: "===" | "!==", b: string): string {
    const left = this.mayBeLiteral(a) && this.mayBeLiteral(b) ? `${group(a)} | 0` : a;
    // Only a name, or an element with a fixed index, is narrowed by a comparison.
    for (const side of [a, b]) if (/^(\w+|s\[[\w.]+\])$/.test(side)) this.known.add(side);
    return infix(left, operator, b);
  }

  private mayBeLiteral(code: string): boolean {
    return literalValue(code) !== undefined || code.includes("?") || this.known.has(code);
  }
}
