import { compileSpec } from "../compile.js";
import type { Spec } from "../resolve/index.js";
import { type Change, Comparison } from "./comparison.js";
import { compareCpu } from "./cpu.js";
import { comparePv } from "./pv.js";

export type { Change } from "./comparison.js";

/** What differs between two specs, each a base and its overlays. Throws as `generate` does. */
export function diff(oldSpecs: readonly string[], newSpecs: readonly string[]): Change[] {
  return compareSpecs(compileSpec(oldSpecs), compileSpec(newSpecs));
}

/** @internal */
export function compareSpecs(before: Spec, after: Spec): Change[] {
  const changes: Change[] = [];
  comparePv(new Comparison(before.pv, after.pv, changes));
  compareCpu(new Comparison(before, after, changes));
  return changes;
}
