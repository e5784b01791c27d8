/**
 * The common cases of the IEEE queries in WebAssembly, so that compiled code need not call JavaScript for them: rounding
 * to nearest, and values away from the ends of the range. The methods are those of float/host.ts, which explains them.
 */
import { Op, Type } from "../../generated/cpu/wasm.js";
import { DOWNWARD, EQUAL, GREATER, LESS, TO_NEAREST, TOWARD_ZERO, UPWARD } from "../float/format.js";
import { LEAST_SAFE_PRODUCT, SPLITTER } from "../float/host.js";
import { type Arithmetic, Float, type Value } from "./arithmetic.js";

/** Gets the query's parameters. */
export type FloatPath = (m: Arithmetic, ...params: Value[]) => void;

/** Both precisions compute in doubles. */
interface Precision {
  /** Results between these magnitudes neither underflow nor overflow, nor does anything on the way to them. */
  readonly least: number;
  readonly most: number;
  load(m: Arithmetic, bits: Value): Value;
  round(m: Arithmetic, value: Value): Value;
  bitsOf(m: Arithmetic, rounded: Value): Value;
  /** x × y − product, or undefined where the product is always exact. */
  productError(m: Arithmetic, x: Value, y: Value, product: Value): Value | undefined;
}

const SINGLE: Precision = {
  least: 2 ** -125,
  most: 2 ** 127,
  load: (m, bits) => m.fromSingleBits(bits),
  round: (m, value) => m.fromSingleBits(SINGLE.bitsOf(m, value)),
  bitsOf: (m, rounded) => m.compute(Type.I32, [rounded], Float.DEMOTE, Float.BITS_OF_SINGLE),
  productError: () => undefined,
};

const DOUBLE: Precision = {
  least: LEAST_SAFE_PRODUCT,
  most: 1 / LEAST_SAFE_PRODUCT,
  load: (m, bits) => m.float(Float.DOUBLE_OF_BITS, bits),
  round: (_, value) => value,
  bitsOf: (m, rounded) => m.long(Float.BITS_OF_DOUBLE, rounded),
  productError(m, x, y, product) {
    const [[xHigh, xLow], [yHigh, yLow]] = [x, y].map((value) => {
      const scaled = m.float(Float.MUL, value, m.constant(SPLITTER));
      const high = m.float(Float.SUB, scaled, m.float(Float.SUB, scaled, value));
      return [high, m.float(Float.SUB, value, high)];
    });
    let error = m.float(Float.SUB, m.float(Float.MUL, xHigh, yHigh), product);
    // prettier-ignore
    for (const [a, b] of [[xHigh, yLow], [xLow, yHigh], [xLow, yLow]]) error = m.float(Float.ADD, error, m.float(Float.MUL, a, b));
    m.require(() => m.word(Float.LT, m.float(Float.ABS, error), m.constant(Infinity)));
    return error;
  },
};

const isZero = (m: Arithmetic, value: Value): Value => m.word(Float.EQ, value, m.constant(0));
const isNotZero = (m: Arithmetic, value: Value): Value => m.word(Float.NE, value, m.constant(0));
const isMode = (m: Arithmetic, mode: Value, wanted: number): Value => m.word(Op.I32_EQ, mode, m.wordConstant(wanted));

function sumIsInexact(m: Arithmetic, x: Value, y: Value, sum: Value): Value {
  const differs = (a: Value, b: Value): Value => m.word(Float.NE, m.float(Float.SUB, sum, a), b);
  return m.word(Op.I32_OR, differs(x, y), differs(y, x));
}

function sumError(m: Arithmetic, x: Value, y: Value, sum: Value): Value {
  const partOfY = m.float(Float.SUB, sum, x);
  return m.float(Float.ADD, m.float(Float.SUB, x, m.float(Float.SUB, sum, partOfY)), m.float(Float.SUB, y, partOfY));
}

function sumToOdd(m: Arithmetic, x: Value, y: Value): Value {
  const sum = m.float(Float.ADD, x, y);
  const error = sumError(m, x, y, sum);
  const bits = m.long(Float.BITS_OF_DOUBLE, sum);
  const signsDiffer = m.long(
    Op.I64_SHR_U,
    m.long(Op.I64_XOR, bits, m.long(Float.BITS_OF_DOUBLE, error)),
    m.longConstant(63),
  );
  const odd = m.long(Op.I64_OR, m.long(Op.I64_SUB, bits, signsDiffer), m.longConstant(1));
  // An error that is not a number comes with a sum that is not finite, which has to stay so.
  const isLossy = m.word(Float.GT, m.float(Float.ABS, error), m.constant(0));
  return m.choose(isLossy, m.float(Float.DOUBLE_OF_BITS, odd), sum);
}

/** Calls `finish` in a branch for each rounding mode. */
function withIntegral(m: Arithmetic, x: Value, mode: Value, finish: (integral: Value) => void): void {
  // prettier-ignore
  const ops = [[TOWARD_ZERO, Float.TRUNC], [TO_NEAREST, Float.NEAREST], [UPWARD, Float.CEIL], [DOWNWARD, Float.FLOOR]];
  for (const [wanted, op] of ops) m.when(isMode(m, mode, wanted), () => finish(m.float(op, x)));
}

function pathsOf(precision: Precision): Record<string, FloatPath> {
  const { least, most, load, round, bitsOf, productError } = precision;
  const isBelow = (m: Arithmetic, value: Value, limit: number): Value =>
    m.word(Float.LT, m.float(Float.ABS, value), m.constant(limit));

  /** `isExactlyZero` tells a true zero from an underflow. */
  function requireOrdinary(m: Arithmetic, value: Value, isExactlyZero: () => Value): void {
    m.require(() => isBelow(m, value, most));
    m.require(() => m.word(Float.GE, m.float(Float.ABS, value), m.constant(least)), isExactlyZero);
  }

  function operands(m: Arithmetic, mode: Value, ...bits: Value[]): Value[] {
    m.require(() => isMode(m, mode, TO_NEAREST));
    return bits.map((each) => load(m, each));
  }

  function add(m: Arithmetic, x: Value, y: Value, negate?: Value): void {
    const sum = m.float(Float.ADD, x, y);
    requireOrdinary(m, sum, () => isZero(m, sum));
    const rounded = round(m, sum);
    const result = negate === undefined ? rounded : m.choose(negate, m.float(Float.NEG, rounded), rounded);
    m.finish(bitsOf(m, result), sumIsInexact(m, x, y, rounded));
  }

  function product(m: Arithmetic, x: Value, y: Value): [product: Value, error: Value | undefined] {
    const result = m.float(Float.MUL, x, y);
    requireOrdinary(m, result, () => m.word(Op.I32_OR, isZero(m, x), isZero(m, y)));
    return [result, productError(m, x, y, result)];
  }

  /** For a quotient or a root, which is exact if multiplying back gives `original` with no error. */
  function finishInverse(m: Arithmetic, rounded: Value, factor: Value, original: Value): void {
    const [back, error] = product(m, rounded, factor);
    const differs = m.word(Float.NE, back, original);
    m.finish(bitsOf(m, rounded), error === undefined ? differs : m.word(Op.I32_OR, differs, isNotZero(m, error)));
  }

  const toInteger =
    (bits: 32 | 64): FloatPath =>
    (m, a, mode) => {
      const x = load(m, a);
      m.require(() => isBelow(m, x, 2 ** (bits - 1) - 1));
      withIntegral(m, x, mode, (integral) => {
        const result = bits === 32 ? m.word(Float.TO_I32, integral) : m.long(Float.TO_I64, integral);
        m.finish(result, m.word(Float.NE, integral, x));
      });
    };

  return {
    Add(m, a, b, mode) {
      const [x, y] = operands(m, mode, a, b);
      add(m, x, y);
    },
    Sub(m, a, b, mode) {
      const [x, y] = operands(m, mode, a, b);
      add(m, x, m.float(Float.NEG, y));
    },
    Mul(m, a, b, mode) {
      const [x, y] = operands(m, mode, a, b);
      const [result, error] = product(m, x, y);
      const rounded = round(m, result);
      m.finish(bitsOf(m, rounded), error === undefined ? m.word(Float.NE, rounded, result) : isNotZero(m, error));
    },
    Div(m, a, b, mode) {
      const [x, y] = operands(m, mode, a, b);
      const quotient = m.float(Float.DIV, x, y);
      requireOrdinary(m, quotient, () => isZero(m, x));
      finishInverse(m, round(m, quotient), y, x);
    },
    Sqrt(m, a, mode) {
      const [x] = operands(m, mode, a);
      const root = round(m, m.float(Float.SQRT, x));
      finishInverse(m, root, root, x);
    },
    Fma(m, a, b, c, negateAddend, negateResult, mode) {
      const [x, y, addend] = operands(m, mode, a, b, c);
      const z = m.choose(negateAddend, m.float(Float.NEG, addend), addend);
      const [high, low] = product(m, x, y);
      if (low === undefined) return add(m, sumToOdd(m, high, z), m.constant(-0), negateResult);
      const head = m.float(Float.ADD, high, z);
      const tail = sumToOdd(m, sumError(m, high, z, head), low);
      // Only −0 leaves the sign of every zero alone.
      add(m, head, m.choose(isZero(m, tail), m.constant(-0), tail), negateResult);
    },
    Compare(m, a, b) {
      const [x, y] = [load(m, a), load(m, b)];
      // prettier-ignore
      for (const [op, relation] of [[Float.LT, LESS], [Float.GT, GREATER], [Float.EQ, EQUAL]]) {
        m.when(m.word(op, x, y), () => m.finish(m.wordConstant(relation), m.wordConstant(0)));
      }
    },
    Choose(m, a, b, greater, byMagnitude) {
      const [x, y] = [load(m, a), load(m, b)];
      m.require(() => m.word(Op.I32_EQZ, byMagnitude));
      const take = (ifGreater: Value, ifLess: Value) => (): void =>
        m.finish(bitsOf(m, m.choose(greater, ifGreater, ifLess)), m.wordConstant(0));
      m.when(m.word(Float.GT, x, y), take(x, y));
      m.when(m.word(Float.LT, x, y), take(y, x));
    },
    Round(m, a, mode) {
      const x = load(m, a);
      m.require(() => m.word(Float.EQ, x, x));
      withIntegral(m, x, mode, (integral) => m.finish(bitsOf(m, integral), m.word(Float.NE, integral, x)));
    },
    ToI32: toInteger(32),
    ToI64: toInteger(64),
    FromI64(m, a, mode) {
      operands(m, mode);
      const x = m.float(Float.FROM_I64, a);
      // A single must not be rounded twice, and converting back must not trap.
      m.require(() => isBelow(m, x, precision === SINGLE ? 2 ** 53 : 2 ** 63));
      const rounded = round(m, x);
      m.finish(bitsOf(m, rounded), m.word(Op.I64_NE, m.long(Float.TO_I64, rounded), a));
    },
    /** From the other precision. */
    Convert(m, a, mode) {
      if (precision === SINGLE) operands(m, mode);
      add(m, (precision === SINGLE ? DOUBLE : SINGLE).load(m, a), m.constant(-0));
    },
  };
}

const { Convert: f64ToF32, ...single } = pathsOf(SINGLE);
const { Convert: f32ToF64, ...double } = pathsOf(DOUBLE);

/** By the query's name in TypeScript. */
export const floatPaths: ReadonlyMap<string, FloatPath> = new Map([
  ...Object.entries(single).map(([name, path]) => [`f32${name}`, path] as const),
  ...Object.entries(double).map(([name, path]) => [`f64${name}`, path] as const),
  ...Object.entries({ f64ToF32, f32ToF64 }),
]);
