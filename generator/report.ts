import type { Diagnostic } from "./diagnostics.js";

export function formatDiagnostics(diagnostics: readonly Diagnostic[]): string {
  return diagnostics
    .map(({ place, message, hint }) => {
      const line = place.file.text.slice(0, place.start).split("\n").length;
      return `${place.file.path}:${line}: error: ${message} ${hint ?? ""}\n`;
    })
    .join("");
}
