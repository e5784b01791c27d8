import fc from "fast-check";
import { isa } from "../../generated/isa/index.js";

/** Uniformly random 32-bit words. */
export function randomWords(count: number, seed: number) {
  return fc.sample(fc.noBias(fc.integer({ min: 0, max: 0xffffffff })), { numRuns: count, seed });
}

/** Words of every instruction and alias: with all operand bits clear, all set, and `count` random ones. */
export function wordsOfEveryInstruction(count: number, seed: number) {
  const spellings = [...isa.instructions, ...isa.aliases];
  const random = randomWords(spellings.length * count, seed);
  return spellings.flatMap(({ opcode, mask }, index) =>
    [0, ~0, ...random.slice(index * count, (index + 1) * count)].map((bits) => (opcode | (bits & ~mask)) >>> 0),
  );
}

/** 64-bit values whose four parts, as `li.d` loads them, are often at a boundary. */
export function awkwardValues(count: number, seed: number) {
  const part = (bits: bigint) => {
    const top = 1n << bits;
    return fc.oneof(fc.constantFrom(0n, 0n, 1n, top / 2n - 1n, top / 2n, top - 1n, top - 1n), fc.bigInt(0n, top - 1n));
  };
  const parts = fc.sample(fc.tuple(part(12n), part(20n), part(20n), part(12n)), { numRuns: count, seed });
  return parts.map(([a, b, c, d]) => (a << 52n) | (b << 32n) | (c << 12n) | d);
}
