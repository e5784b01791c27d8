import { execFileSync } from "node:child_process";

/** Vitest's global setup: builds dist/, so that tests start the command line as users do, and quickly. */
export function setup() {
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build.ts", "--no-types"], { stdio: "inherit" });
}
