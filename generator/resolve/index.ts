import type { Diagnostics } from "../diagnostics.js";
import type { SpecDocument } from "../load/index.js";
import { type CpuSpec, resolveCpu } from "./cpu.js";
import { type EncodingSpec, resolveEncoding } from "./encoding.js";
import { type PvSpec, resolvePv } from "./pv.js";

/** The checked, typed model that every emitter reads. */
export interface Spec {
  readonly encoding: EncodingSpec;
  readonly cpu: CpuSpec;
  readonly pv: PvSpec;
}

export function resolveSpec(document: SpecDocument, diagnostics: Diagnostics): Spec {
  const encoding = resolveEncoding(document, diagnostics);
  const cpu = resolveCpu(document, encoding, diagnostics);
  const pv = resolvePv(document, diagnostics)!; // Absent only after an error, and then nothing is emitted.
  return { encoding, cpu, pv };
}
