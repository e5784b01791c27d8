/** The host's doubles: their bit patterns, and the error-free transformations that tell what a rounding lost. */
import { DOWNWARD, EQUAL, GREATER, LESS, TOWARD_ZERO, UNORDERED, UPWARD } from "./format.js";

// Little-endian, like the WebAssembly memory that the rest of the runtime views through typed arrays.
const double = new Float64Array(1);
const single = new Float32Array(double.buffer);
const halves = new Int32Array(double.buffer);

export function asSingle(bits: number): number {
  halves[0] = bits;
  return single[0];
}

export function singleBits(value: number): number {
  single[0] = value;
  return halves[0];
}

export function asDouble(low: number, high: number): number {
  halves[0] = low;
  halves[1] = high;
  return double[0];
}

export function lowBits(value: number): number {
  double[0] = value;
  return halves[0];
}

export function highBits(value: number): number {
  double[0] = value;
  return halves[1];
}

/**
 * Whether `sum`, x + y rounded to nearest in either precision, lost anything. Taking the operand of greater magnitude
 * from the sum is exact (Dekker), so it gives the other back only if the sum was.
 */
export function sumIsInexact(x: number, y: number, sum: number): boolean {
  return sum - x !== y || sum - y !== x;
}

/** Knuth's TwoSum: exactly x + y − sum, or not finite if a step overflows. */
export function sumError(x: number, y: number, sum: number): number {
  const partOfY = sum - x;
  return x - (sum - partOfY) + (y - partOfY);
}

/** From this magnitude up, all 106 bits of a product of doubles lie within the range of doubles. */
export const LEAST_SAFE_PRODUCT = 2 ** -960;
/** Veltkamp's constant, which splits a double into two halves of 26 bits. */
export const SPLITTER = 2 ** 27 + 1;

/** Dekker's product: exactly x × y − product from LEAST_SAFE_PRODUCT up, or not finite if a step overflows. */
export function productError(x: number, y: number, product: number): number {
  const xHigh = x * SPLITTER - (x * SPLITTER - x);
  const yHigh = y * SPLITTER - (y * SPLITTER - y);
  const xLow = x - xHigh;
  const yLow = y - yHigh;
  return xHigh * yHigh - product + xHigh * yLow + xLow * yHigh + xLow * yLow;
}

/**
 * x + y rounded to odd: an inexact sum takes the neighbour whose last bit is set. That bit then stands for all that
 * was lost, so rounding again, to at least two bits fewer, is the same as rounding once (Boldo and Melquiond).
 */
export function sumToOdd(x: number, y: number): number {
  const sum = x + y;
  const error = sumError(x, y, sum);
  if (error === 0 || !Number.isFinite(sum)) return sum;
  double[0] = sum;
  if (error < 0 !== sum < 0 && halves[0]-- === 0) halves[1]--;
  halves[0] |= 1;
  return double[0];
}

export function toIntegral(x: number, mode: number): number {
  if (mode === TOWARD_ZERO) return Math.trunc(x);
  if (mode === UPWARD) return Math.ceil(x);
  if (mode === DOWNWARD) return Math.floor(x);
  const tiesUp = Math.round(x);
  return x === tiesUp - 0.5 && x !== tiesUp && tiesUp % 2 !== 0 ? tiesUp - 1 : tiesUp;
}

export function relate(x: number, y: number): number {
  return x < y ? LESS : x > y ? GREATER : x === y ? EQUAL : UNORDERED;
}

export function relateBy(byMagnitude: number, x: number, y: number): number {
  return byMagnitude ? relate(Math.abs(x), Math.abs(y)) : relate(x, y);
}
