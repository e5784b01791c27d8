/** Single floating-point instructions with their inputs, and a position-dependent image that runs a list of them. */
import { isa } from "../../generated/isa/index.js";

export interface Case {
  instruction: string;
  /** By operand name, a register's content or an immediate's value; also `fcsr`, and `memory` for the cell at CELL. */
  inputs: Record<string, bigint>;
}

export interface Answer {
  /** The whole destination register, the memory cell after a store, or 1 for a branch that was taken. */
  result: bigint;
  fcsr: bigint;
  trapped: bigint;
}

/** Where the image lies. It is a function; a trap handler must set $a3 to 1 and skip the instruction. */
export const IMAGE = 0x200000;
export const CELL = IMAGE + 0x10000;
const TABLE = CELL + 8;

const [zero, ra, a0, a1, a2, a3, t0, t1, s0, s1, s2] = [0, 1, 4, 5, 6, 7, 12, 13, 23, 24, 25];
const REGISTERS = { fd: 0, fj: 1, fk: 2, fa: 3, cd: 0, cj: 1, ca: 1, rd: a0, rj: a1, rk: a2 };
const COLUMNS = ["stub", "fd", "fj", "fk", "fa", "rj", "rk", "cj", "memory", "fcsr", "result", "trapped"];
const ROW = 8 * COLUMNS.length;
const at = (column: string) => 8 * COLUMNS.indexOf(column);

export function op(mnemonic: string, ...values: number[]) {
  return isa.encode(isa.find(mnemonic)!, values);
}

export function operandsOf(instruction: string) {
  return isa.find(instruction)!.operands.map(({ name }) => name);
}

/** Runs each row up to the empty one, and writes the answer into the row. */
function driver() {
  const row = [
    ...(["fd", "fj", "fk", "fa"] as const).map((name) => op("fld.d", REGISTERS[name], s0, at(name))),
    ...(["rj", "rk"] as const).map((name) => op("ld.d", REGISTERS[name], s0, at(name))),
    ...[op("ld.d", t1, s0, at("cj")), op("movgr2cf", REGISTERS.cj, t1), op("movgr2cf", REGISTERS.cd, t1)],
    ...[op("ld.d", t1, s0, at("memory")), op("st.d", t1, s1, 0)],
    ...[op("ld.d", t1, s0, at("fcsr")), op("movgr2fcsr", 0, t1)],
    ...[op("ori", a0, zero, 1), op("ori", a3, zero, 0), op("jirl", ra, t0, 0)],
    ...[op("st.d", a0, s0, at("result")), op("st.d", a3, s0, at("trapped"))],
    ...[op("movfcsr2gr", t1, 0), op("st.d", t1, s0, at("fcsr"))],
    op("addi.d", s0, s0, ROW),
  ];
  return [
    ...[op("or", s2, ra, zero), op("lu12i.w", s1, CELL >> 12), op("addi.d", s0, s1, TABLE - CELL)],
    ...[op("ld.d", t0, s0, at("stub")), op("beqz", t0, 4 * (row.length + 2)), ...row, op("b", -4 * (row.length + 2))],
    op("jirl", zero, s2, 0),
  ];
}

/** The instruction that follows the one under test, and brings its result to $a0. */
function collector(instruction: string) {
  if (instruction.startsWith("fst")) return op("ld.d", a0, s1, 0);
  const [first] = operandsOf(instruction);
  if (first === "fd") return op("movfr2gr.d", a0, REGISTERS.fd);
  if (first === "cd") return op("movcf2gr", a0, REGISTERS.cd);
  return op("andi", first === "rd" ? zero : a0, zero, 0);
}

export function buildImage(cases: readonly Case[]) {
  const image = new DataView(new ArrayBuffer(TABLE - IMAGE + ROW * (cases.length + 1)));
  const code = driver();
  const stubs = new Map<number, number>();
  cases.forEach(({ instruction, inputs }, index) => {
    const word = op(instruction, ...operandsOf(instruction).map((name) => REGISTERS[name] ?? Number(inputs[name])));
    if (!stubs.has(word)) {
      stubs.set(word, IMAGE + 4 * code.length);
      code.push(word, collector(instruction), op("jirl", zero, ra, 0));
    }
    const row = { ...inputs, stub: BigInt(stubs.get(word)!), cj: inputs.cj ?? inputs.ca ?? inputs.cd };
    for (const name of COLUMNS) image.setBigUint64(TABLE - IMAGE + ROW * index + at(name), row[name] ?? 0n, true);
  });
  code.forEach((word, index) => image.setUint32(4 * index, word, true));
  return new Uint8Array(image.buffer);
}

export function readAnswers(image: Uint8Array): Answer[] {
  const view = new DataView(image.buffer, image.byteOffset + TABLE - IMAGE);
  return Array.from({ length: (image.length - (TABLE - IMAGE)) / ROW - 1 }, (_, index) => {
    const read = (column: string) => view.getBigUint64(ROW * index + at(column), true);
    return { result: read("result"), fcsr: read("fcsr"), trapped: read("trapped") };
  });
}

/** One line, such as `fsqrt.s fj=40800000 fcsr=0 -> result=ffffffff40000000 fcsr=0 trapped=0`. */
export function printCase({ instruction, inputs }: Case, answer: Answer) {
  const print = (values: object) => Object.entries(values).map(([name, value]) => `${name}=${value.toString(16)}`);
  return [instruction, ...print(inputs), "->", ...print(answer)].join(" ");
}

export function parseCase(line: string): Case {
  const [instruction, ...pairs] = line.split(" -> ")[0].split(" ");
  const parse = (text: string) => (text.startsWith("-") ? -BigInt(`0x${text.slice(1)}`) : BigInt(`0x${text}`));
  const inputs = pairs.map((pair) => pair.split("=")).map(([name, value]) => [name, parse(value)]);
  return { instruction, inputs: Object.fromEntries(inputs) };
}
