/** Times `loongpv generate` from process start, for the bundled spec and with more and more instructions on top. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../generator/package-root.js";

const unusedOpcodes = 0xc0000000;

function overlay(count: number): string {
  const entries = Array.from({ length: count }, (_, index) => [
    `  - name: extra.${index}`,
    "    format: 3R",
    `    opcode: ${unusedOpcodes + index * 0x8000}`,
    `    does: rd = sext(rj[31:0] + rk[31:0] + ${index})`,
    `    examples: [{ rj: 1, rk: 2, then: { rd: ${index + 3} } }]`,
  ]);
  return ["version: 1", "instructions:", ...entries.flat()].join("\n");
}

const cwd = mkdtempSync(join(tmpdir(), "loongpv-"));
try {
  for (const count of [0, 400, 4000]) {
    writeFileSync(join(cwd, "overlay.yaml"), overlay(count));
    const args = ["generate", "--spec", "bundled", "--spec", "overlay.yaml", "--out", `out-${count}`];
    const start = performance.now();
    execFileSync(process.execPath, [packagePath("dist/cli.js"), ...args], { cwd });
    console.log(`generate, ${count} extra instructions: ${((performance.now() - start) / 1000).toFixed(2)} s`);
  }
} finally {
  rmSync(cwd, { recursive: true });
}
