import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface ToolOptions {
  input?: string | Uint8Array;
  cwd?: string;
  timeoutSeconds?: number;
}

/** Runs a program and returns its standard output. Throws, with the cause, if it is missing or fails. */
export function runToolForBytes(tool: string, args: readonly string[], options: ToolOptions = {}): Buffer {
  const { input, cwd, timeoutSeconds = 300 } = options;
  const result = spawnSync(tool, args, { input, cwd, timeout: timeoutSeconds * 1000, maxBuffer: 1 << 30 });
  const code = (result.error as NodeJS.ErrnoException | undefined)?.code;
  if (code === "ENOENT") throw new Error(`${tool} is not installed, and this check needs it`);
  if (result.status === 0 && code !== "ETIMEDOUT") return result.stdout;
  const cause =
    code === "ETIMEDOUT" ? `after ${timeoutSeconds} s` : (code ?? result.signal ?? `status ${result.status}`);
  const tail = (output: Buffer | null): string => output?.subarray(-4000).toString() ?? "";
  throw new Error(`${tool} ${args.join(" ")} failed (${cause})\n${tail(result.stdout)}${tail(result.stderr)}`);
}

export function runTool(tool: string, args: readonly string[], options?: ToolOptions): string {
  return runToolForBytes(tool, args, options).toString();
}

/** Lends `use` an empty directory, and removes it as soon as `use` returns. */
export function inScratchDirectory<T>(use: (directory: string) => T): T {
  const directory = mkdtempSync(join(tmpdir(), "loongpv-"));
  try {
    return use(directory);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
