import type { Spec } from "../resolve/index.js";
import type { GeneratedFile } from "./file.js";

// prettier-ignore
const emitters: readonly ((spec: Spec) => GeneratedFile[])[] = [
];

export function emitAll(spec: Spec): GeneratedFile[] {
  return emitters.flatMap((emit) => emit(spec));
}
