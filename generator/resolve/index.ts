import type { Diagnostics } from "../diagnostics.js";
import type { SpecDocument } from "../load/index.js";
import { type EncodingSpec, resolveEncoding } from "./encoding.js";

/** The checked, typed model that every emitter reads. */
export interface Spec {
  readonly encoding: EncodingSpec;
}

export function resolveSpec(document: SpecDocument, diagnostics: Diagnostics): Spec {
  const encoding = resolveEncoding(document, diagnostics);
  return { encoding };
}
