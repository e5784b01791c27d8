import { INEXACT, type Outcome } from "./format.js";
import { highBits, lowBits, singleBits } from "./host.js";

/** An argument that came as signed halves, for the exact path. */
export function unsigned(low: number, high = 0): bigint {
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
}

/** Hands results back: each method stores the exceptions and any high half, and returns the low half. */
export class Results {
  constructor(
    private readonly words: Int32Array,
    private readonly highSlot: number,
    private readonly raisedSlot: number,
  ) {}

  word(bits: number, inexact: boolean): number {
    this.words[this.raisedSlot] = inexact ? INEXACT : 0;
    return bits;
  }

  pair(low: number, high: number, inexact: boolean): number {
    this.words[this.highSlot] = high;
    return this.word(low, inexact);
  }

  single(value: number, inexact: boolean): number {
    return this.word(singleBits(value), inexact);
  }

  double(value: number, inexact: boolean): number {
    return this.pair(lowBits(value), highBits(value), inexact);
  }

  long(value: number, inexact: boolean): number {
    return this.pair(value | 0, Math.floor(value / 2 ** 32), inexact);
  }

  narrow({ bits, raised }: Outcome): number {
    this.words[this.raisedSlot] = raised;
    return Number(BigInt.asIntN(32, bits));
  }

  wide(outcome: Outcome): number {
    this.words[this.highSlot] = Number(outcome.bits >> 32n);
    return this.narrow(outcome);
  }
}
