/** 64-bit arithmetic on pairs of signed 32-bit halves, which JavaScript engines keep in machine registers. */
import { Word } from "./state.js";

export function carry(a: number, b: number): number {
  return ((a & b) | ((a | b) & ~(a + b))) >>> 31;
}

export function borrow(a: number, b: number): number {
  return ((~a & b) | (~(a ^ b) & (a - b))) >>> 31;
}

/** Unsigned. */
export function below(a: number, b: number): boolean {
  return (a ^ -0x80000000) < (b ^ -0x80000000);
}

export function wideBelow(a: number, aHigh: number, b: number, bHigh: number): boolean {
  return aHigh === bHigh ? below(a, b) : below(aHigh, bHigh);
}

export function wideLess(a: number, aHigh: number, b: number, bHigh: number): boolean {
  return aHigh === bHigh ? below(a, b) : aHigh < bHigh;
}

/** The high half of the product of two unsigned halves. */
export function productHigh(a: number, b: number): number {
  const first = (Math.imul(a >>> 16, b & 0xffff) + (Math.imul(a & 0xffff, b & 0xffff) >>> 16)) | 0;
  const second = (Math.imul(a & 0xffff, b >>> 16) + (first & 0xffff)) | 0;
  return (Math.imul(a >>> 16, b >>> 16) + (first >>> 16) + (second >>> 16)) | 0;
}

/** The 32 bits that begin `distance` bits up in `above:high:low`, for a distance below 64. */
export function funnel(low: number, high: number, above: number, distance: number): number {
  return distance < 32
    ? (low >>> distance) | ((high << 1) << ~distance)
    : (high >>> distance) | ((above << 1) << ~distance);
}

export function shiftLeftLow(low: number, distance: number): number {
  return distance < 32 ? low << distance : 0;
}

export function shiftLeftHigh(low: number, high: number, distance: number): number {
  return distance < 32 ? (high << distance) | ((low >>> 1) >>> ~distance) : low << distance;
}

export function trailingZeros(value: number): number {
  return 32 - Math.clz32(~value & (value - 1));
}

/** Dividing by zero gives zero and leaves the dividend as the remainder. */
export function divide(
  s: Int32Array,
  signed: boolean,
  remainder: boolean,
  a: number,
  aHigh: number,
  b: number,
  bHigh: number,
): number {
  if ((aHigh | bHigh) === 0 && b !== 0) {
    s[Word.HIGH] = 0;
    return (remainder ? (a >>> 0) % (b >>> 0) : (a >>> 0) / (b >>> 0)) | 0;
  }
  const dividend = (BigInt(signed ? aHigh : aHigh >>> 0) << 32n) | BigInt(a >>> 0);
  const divisor = (BigInt(signed ? bHigh : bHigh >>> 0) << 32n) | BigInt(b >>> 0);
  const quotient = divisor === 0n ? 0n : dividend / divisor;
  const result = remainder ? dividend - quotient * divisor : quotient;
  s[Word.HIGH] = Number(BigInt.asIntN(32, result >> 32n));
  return Number(BigInt.asIntN(32, result));
}
