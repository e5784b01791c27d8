import { constantOf, type CpuModel } from "../model.js";

/** The words of an entry. A slot is empty while its size is zero. */
export const enum Part {
  ADDRESS = 0,
  SIZE = 2,
  ASID = 3,
  GLOBAL = 4,
  /** The even page, then the odd one. */
  PAGES = 5,
  COUNT = 9,
}

export interface TlbShape {
  readonly sets: number;
  readonly ways: number;
  readonly mtlbEntries: number;
  readonly addressBits: number;
  readonly noEntry: number;
}

export interface TlbState {
  /** Each full slot's number, then its words. */
  entries: number[][];
  victims: number;
}

export function tlbShape(model: CpuModel): TlbShape {
  return {
    sets: constantOf(model, "STLB_SETS"),
    ways: constantOf(model, "STLB_WAYS"),
    mtlbEntries: constantOf(model, "MTLB_ENTRIES"),
    addressBits: constantOf(model, "VIRTUAL_ADDRESS_BITS"),
    noEntry: constantOf(model, "NO_ENTRY"),
  };
}

/** The guest's TLB: a set-associative STLB, way after way, then a fully associative MTLB. */
export class Tlb {
  private readonly entries: Int32Array;
  private readonly stlbEntries: number;
  private readonly capacity: number;
  private readonly highMask: number;
  private inMtlb = 0;
  private inUse = 0;
  private victims = 0;

  /** `changed` is told each range of 2^size bytes whose translation may now differ. */
  constructor(
    private readonly shape: TlbShape,
    private readonly changed: (low: number, size: number) => void,
  ) {
    this.stlbEntries = shape.sets * shape.ways;
    this.capacity = this.stlbEntries + shape.mtlbEntries;
    this.highMask = 2 ** (shape.addressBits - 32) - 1;
    this.entries = new Int32Array(this.capacity * Part.COUNT);
  }

  part(slot: number, part: number): number {
    return slot < this.capacity ? this.entries[slot * Part.COUNT + part] : 0;
  }

  search(low: number, high: number, asid: number, stlbSize: number, globalToo = true): number {
    const { sets, noEntry } = this.shape;
    for (let slot = this.setOf(low, high, stlbSize); slot < this.stlbEntries; slot += sets) {
      if (this.matches(slot, low, high, asid, globalToo)) return slot;
    }
    for (let slot = this.stlbEntries; this.inMtlb > 0 && slot < this.capacity; slot++) {
      if (this.matches(slot, low, high, asid, globalToo)) return slot;
    }
    return noEntry;
  }

  /** An empty slot that suits the entry, or else each in turn. */
  victim(low: number, high: number, size: number, stlbSize: number): number {
    const { sets, ways, mtlbEntries } = this.shape;
    const inStlb = size === stlbSize;
    const first = inStlb ? this.setOf(low, high, stlbSize) : this.stlbEntries;
    const [step, count] = inStlb ? [sets, ways] : [1, mtlbEntries];
    for (let n = 0; n < count; n++) if (this.part(first + n * step, Part.SIZE) === 0) return first + n * step;
    this.victims = (this.victims + 1) % (ways * mtlbEntries);
    return first + (this.victims % count) * step;
  }

  /** `parts` are in the order of `Part`. */
  write(slot: number, parts: readonly number[]): void {
    if (slot >= this.capacity) return;
    this.erase(slot);
    for (let part = 0; part < Part.COUNT; part++) this.entries[slot * Part.COUNT + part] = parts[part];
    this.count(slot, 1);
  }

  erase(slot: number): void {
    if (this.part(slot, Part.SIZE) === 0) return;
    this.count(slot, -1);
    for (let part = 0; part < Part.COUNT; part++) this.entries[slot * Part.COUNT + part] = 0;
  }

  /** Erases global entries if `global`, and if `local` the others, or those of them with an `asid`. */
  eraseAll(global: boolean, local: boolean, asid?: number): void {
    const { entries } = this;
    for (let slot = 0, unseen = this.inUse; unseen > 0; slot++) {
      const at = slot * Part.COUNT;
      if (entries[at + Part.SIZE] === 0) continue;
      unseen--;
      if (entries[at + Part.GLOBAL] ? global : local && (asid ?? entries[at + Part.ASID]) === entries[at + Part.ASID]) {
        this.erase(slot);
      }
    }
  }

  erasePage(low: number, high: number, asid: number, stlbSize: number, globalToo: boolean): void {
    for (let slot; (slot = this.search(low, high, asid, stlbSize, globalToo)) !== this.shape.noEntry;) this.erase(slot);
  }

  saveState(): TlbState {
    const entries: number[][] = [];
    for (let slot = 0; entries.length < this.inUse; slot++) {
      if (this.part(slot, Part.SIZE) === 0) continue;
      entries.push([slot, ...this.entries.subarray(slot * Part.COUNT, (slot + 1) * Part.COUNT)]);
    }
    return { entries, victims: this.victims };
  }

  restoreState({ entries, victims }: TlbState): void {
    this.eraseAll(true, true);
    for (const [slot, ...parts] of entries) if (slot >= 0 && parts[Part.SIZE] > 0) this.write(slot, parts);
    this.victims = victims;
  }

  private count(slot: number, change: number): void {
    this.inUse += change;
    if (slot >= this.stlbEntries) this.inMtlb += change;
    const size = this.part(slot, Part.SIZE) + 1;
    this.changed(size < 32 ? this.part(slot, Part.ADDRESS) & (-1 << size) : 0, size);
  }

  private setOf(low: number, high: number, stlbSize: number): number {
    const pair = stlbSize < 31 ? (low >>> (stlbSize + 1)) | (high << (31 - stlbSize)) : high >>> (stlbSize - 31);
    return pair & (this.shape.sets - 1);
  }

  private matches(slot: number, low: number, high: number, asid: number, globalToo: boolean): boolean {
    const { entries } = this;
    const at = slot * Part.COUNT;
    const size = entries[at + Part.SIZE];
    if (size === 0 || (entries[at + Part.GLOBAL] ? !globalToo : entries[at + Part.ASID] !== asid)) return false;
    const highDifference = (high ^ entries[at + Part.ADDRESS + 1]) & this.highMask;
    if (size >= 31) return highDifference >>> (size - 31) === 0;
    return highDifference === 0 && (low ^ entries[at + Part.ADDRESS]) >>> (size + 1) === 0;
  }
}
