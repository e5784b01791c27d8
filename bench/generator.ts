/** Times `loongpv generate` from process start, for the bundled spec and with more and more instructions on top. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { loongpv, measure, report } from "./measure.js";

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

export function generator(folder: string): void {
  const [spec, out] = [join(folder, "overlay.yaml"), join(folder, "out")];
  for (const count of [0, 400, 4000]) {
    writeFileSync(spec, overlay(count));
    const [{ seconds }] = measure([loongpv("generate", "--spec", "bundled", "--spec", spec, "--out", out)]);
    report(`the bundled spec and ${count} more instructions`, `${seconds.toFixed(2)} s`);
  }
}
