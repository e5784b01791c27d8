import { InputError } from "../errors.js";

const MIB = 1 << 20;
export const LOW_RAM_BYTES = 256 * MIB;
export const HIGH_RAM_BASE = 0x9000_0000;
export const MAX_RAM_BYTES = 2048 * MIB;
/** The largest page. RAM ends on its boundary, so that no page is half present. */
export const RAM_GRANULE = 64 * 1024;

export interface AddressRange {
  readonly base: number;
  readonly size: number;
}

/** Where `memoryBytes` of RAM appear: one range from 0, and a second above the devices if that does not hold it all. */
export function ramRanges(memoryBytes: number): AddressRange[] {
  if (!(memoryBytes > 0 && memoryBytes <= MAX_RAM_BYTES && memoryBytes % RAM_GRANULE === 0)) {
    throw new InputError(`memory must be a multiple of 64 KiB, from 64 KiB to 2 GiB; got ${memoryBytes} bytes`);
  }
  const low = { base: 0, size: Math.min(memoryBytes, LOW_RAM_BYTES) };
  return memoryBytes === low.size ? [low] : [low, { base: HIGH_RAM_BASE, size: memoryBytes - low.size }];
}
