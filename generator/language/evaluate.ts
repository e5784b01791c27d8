import { type Expression, type ExpressionOf, ones } from "./tree.js";

/** The value of an expression over constants and the named locals. */
export function evaluate(expression: Expression, values: ReadonlyMap<string, bigint>): bigint {
  const of = (inner: Expression, signed = false): bigint =>
    signed ? BigInt.asIntN(inner.width, evaluate(inner, values)) : evaluate(inner, values);
  const cut = (value: bigint): bigint => value & ones(expression.width);
  switch (expression.kind) {
    case "constant":
      return expression.value;
    case "local":
      return cut(values.get(expression.local.name) ?? 0n);
    case "slice":
      return cut(of(expression.value) >> BigInt(expression.low));
    case "extend":
      return cut(of(expression.value, expression.signed));
    case "invert":
      return cut(~of(expression.value));
    case "zeros": {
      const bits = of(expression.value).toString(2).padStart(expression.width, "0");
      return BigInt(bits.length - bits.replace(expression.leading ? /^0+/ : /0+$/, "").length);
    }
    case "arithmetic": {
      const { left, right, signed, operator } = expression;
      return cut(calculate(expression, of(left, signed), of(right, signed && operator !== ">>")));
    }
    case "comparison": {
      const [a, b] = [of(expression.left, expression.signed), of(expression.right, expression.signed)];
      const results = { "==": a === b, "!=": a !== b, "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b };
      return BigInt(results[expression.operator]);
    }
    case "select":
      return of(of(expression.condition) ? expression.whenTrue : expression.whenFalse);
    default:
      throw new TypeError(`The value of a ${expression.kind} expression depends on a machine.`);
  }
}

function calculate({ operator, width }: ExpressionOf<"arithmetic">, a: bigint, b: bigint): bigint {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return b === 0n ? 0n : a / b;
    case "%":
      return b === 0n ? a : a % b;
    case "&":
      return a & b;
    case "|":
      return a | b;
    case "^":
      return a ^ b;
    case "<<":
      return a << b;
    case ">>":
      return a >> b;
    case "rotr":
      return (a >> b) | (a << (BigInt(width) - b));
  }
}
