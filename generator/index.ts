import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Diagnostics } from "./diagnostics.js";
import { emitAll } from "./emit/index.js";
import { loadSpec } from "./load/index.js";
import { packagePath } from "./package-root.js";
import { formatDiagnostics } from "./report.js";
import { resolveSpec } from "./resolve/index.js";

export interface GenerateOptions {
  readonly specs?: readonly string[];
  readonly out?: string;
  readonly check?: boolean;
}

export class SpecError extends Error {}

export function generate({ specs = ["bundled"], out = "generated", check = false }: GenerateOptions = {}): string[] {
  const diagnostics = new Diagnostics();
  const document = loadSpec(
    specs.map((spec) => (spec === "bundled" ? packagePath("spec") : spec)),
    diagnostics,
  );
  const spec = diagnostics.all.length === 0 ? resolveSpec(document, diagnostics) : undefined;
  if (spec === undefined || diagnostics.all.length > 0) throw new SpecError(formatDiagnostics(diagnostics.all));
  const changed: string[] = [];
  for (const { path, text } of emitAll(spec)) {
    const target = join(out, path);
    if (existsSync(target) && readFileSync(target, "utf8") === text) continue;
    changed.push(path);
    if (check) continue;
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, text);
  }
  return changed;
}
