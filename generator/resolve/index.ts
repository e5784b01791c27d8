import type { Diagnostics } from "../diagnostics.js";
import type { SpecDocument } from "../load/index.js";

/** The checked, typed model that every emitter reads. */
export interface Spec {}

export function resolveSpec(_document: SpecDocument, _diagnostics: Diagnostics): Spec {
  return {};
}
