/** Seeded inputs for every floating-point instruction in the spec. */
import { readdirSync, readFileSync } from "node:fs";
import { parse } from "yaml";
import { DOUBLE, SINGLE } from "../../../runtime/float/format.js";
import { CELL, operandsOf, type Case } from "../../float/cases.js";
import { edges, Operands, type Kind } from "../../float/operands.js";

const ISA = new URL("../../../spec/isa/", import.meta.url);

export const instructions: string[] = readdirSync(ISA)
  .filter((file) => file.startsWith("float"))
  .flatMap((file) => parse(readFileSync(new URL(file, ISA), "utf8")).instructions ?? [])
  .map(({ name }) => name);

function sourceKind(instruction: string): Kind {
  return instruction.endsWith(".s") ? "single" : instruction.endsWith(".d") ? "double" : "integer";
}

/** Loads and stores reach the cell, within their bounds: QEMU's user mode cannot report a failed bound check. */
function addressing(instruction: string, random: Operands): Case["inputs"] {
  const cell = BigInt(CELL);
  const offset = random.pick([-2048n, -3n, 8n, 2047n]);
  if (/^f(ld|st)\./.test(instruction)) return { rj: cell - offset, si12: offset };
  if (instruction.includes("x.")) return { rj: cell + 8n, rk: BigInt.asUintN(64, -8n) };
  return { rj: cell, rk: instruction.includes("gt.") ? cell - 1n : cell + random.pick([0n, 1n << 63n]) };
}

function caseOf(instruction: string, values: bigint[], random: Operands): Case {
  // The high half of a single is ignored, whatever it holds.
  const [fj, fk, fa] = values.map(
    (value) => value | (sourceKind(instruction) === "single" ? random.bits(32) << 32n : 0n),
  );
  const flag = random.bits(1);
  const view = random.bits(2);
  const all: Case["inputs"] = { fd: random.bits(64), fj, fk, fa, rj: random.bits(64), cd: flag, cj: flag, ca: flag };
  Object.assign(all, { fcsrd: view, fcsrj: view, offs21: 8n });
  if (instruction.startsWith("fscaleb"))
    all.fk = random.pick([random.integer(), BigInt.asUintN(64, random.bits(9) - 256n)]);
  const inputs = Object.fromEntries(
    operandsOf(instruction)
      .filter((name) => name in all)
      .map((name) => [name, all[name]]),
  );
  if (/^f(ld|st)/.test(instruction))
    Object.assign(inputs, addressing(instruction, random), { memory: random.bits(64) });

  const enables = random.below(4) === 0 ? random.bits(5) : 0n;
  const mode = random.pick([0n, 0n, 1n, 2n, 3n]);
  const flagsAndCause = random.bits(32) & random.bits(32) & 0x1f1f0000n;
  return { instruction, inputs: { ...inputs, fcsr: flagsAndCause | (mode << 8n) | enables } };
}

export function randomCases(instruction: string, count: number, random = new Operands(2n)) {
  return Array.from({ length: count }, () => caseOf(instruction, random.triple(sourceKind(instruction)), random));
}

/** Every combination of zeros, range ends, infinities and NaNs. */
export function edgeCases(instruction: string) {
  const random = new Operands(3n);
  const values = edges(sourceKind(instruction) === "single" ? SINGLE : DOUBLE);
  const sources = operandsOf(instruction).filter((name) => /^f[jka]$/.test(name));
  const tuples = sources.reduce<bigint[][]>(
    (heads) => heads.flatMap((head) => values.map((last) => [...head, last])),
    [[]],
  );
  return tuples.map((tuple) => caseOf(instruction, tuple, random));
}
