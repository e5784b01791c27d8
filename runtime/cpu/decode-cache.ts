import type { Isa } from "../../generated/isa/index.js";
import { Area, Shift } from "../memory/map.js";
import type { Memory } from "../memory/memory.js";

const LOW_BITS = (1 << Shift.PREFIX) - 1;

/**
 * Decodes by table where a word's top bits decide the instruction, as they nearly always do. The table is about words,
 * not addresses, so no store can make it stale.
 */
export class DecodeCache {
  readonly prefixes: Uint16Array;
  private readonly decidedByPrefix: (boolean | undefined)[] = [];

  constructor(
    private readonly isa: Isa,
    { bytes }: Memory,
  ) {
    this.prefixes = new Uint16Array(bytes.buffer, Area.PREFIXES, 2 ** (32 - Shift.PREFIX));
  }

  /** 1 + the instruction's id, or 0 for an undefined word. */
  decode(word: number): number {
    const known = this.prefixes[word >>> Shift.PREFIX];
    if (known !== 0) return known;
    const id = this.isa.decode(word);
    if (id >= 0 && (this.decidedByPrefix[id] ??= this.isDecidedByPrefix(id))) {
      this.prefixes[word >>> Shift.PREFIX] = id + 1;
    }
    return id + 1;
  }

  private isDecidedByPrefix(id: number): boolean {
    const { instructions } = this.isa;
    const { opcode, mask } = instructions[id];
    return !instructions.some((other) => other.mask & LOW_BITS && ((other.opcode ^ opcode) & other.mask & mask) === 0);
  }
}
