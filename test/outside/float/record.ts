/** Writes test/recorded/float.txt. Run it with `npx tsx test/outside/float/record.ts`. */
import { writeFileSync } from "node:fs";
import { printCase } from "../../float/cases.js";
import { Operands } from "../../float/operands.js";
import { runTool } from "../support/tools.js";
import { expectedAnswers } from "./differences.js";
import { instructions, randomCases } from "./questions.js";

const random = new Operands(4n);
const count = (instruction: string) => (/^(fcmp|fld|fst|mov|bc)/.test(instruction) ? 6 : 20);
const cases = instructions.flatMap((instruction) => randomCases(instruction, count(instruction), random));
const [version] = /version \S+/.exec(runTool("qemu-loongarch64", ["--version"]))!;
const lines = [
  `# Answers of qemu-loongarch64 ${version}, in hexadecimal. Written by test/outside/float/record.ts.`,
  ...expectedAnswers(cases)
    .filter(({ deliberate }) => !deliberate)
    .map(({ question, answer }) => printCase(question, answer)),
];
writeFileSync(new URL("../../recorded/float.txt", import.meta.url), `${lines.join("\n")}\n`);
