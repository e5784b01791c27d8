/** Where QEMU 7.2 and the manual disagree, and we follow the manual. docs/floating-point.md cites the sections. */
import { DOUBLE, SINGLE, unpack } from "../../../runtime/float/format.js";
import type { Answer, Case } from "../../float/cases.js";
import { runOnQemu } from "./qemu.js";

const ENABLE_UNDERFLOW = 0x2n;
const ROUNDS_UP_OR_DOWN = 0x200n;
const CAUSE = 0x1f000000n;
const CAUSE_UNDERFLOW = 0x2000000n;
const DEFINED_FIELDS = 0x1f1f031fn;

/** A question that QEMU gets wrong, and another from whose answer the right one follows. */
interface Substitution {
  applies(question: Case): boolean;
  askInstead(question: Case): Case;
  amend?(question: Case, qemu: Answer): Answer;
}

/** An answer that QEMU gets wrong in a known way. */
interface Correction {
  applies(question: Case, qemu: Answer): boolean;
  amend(question: Case, qemu: Answer): Answer;
}

function resultOf({ instruction }: Case, { result }: Answer) {
  const format = instruction.split(".")[1] === "s" ? SINGLE : DOUBLE;
  return { ...unpack(format, result & (2n * format.signBit - 1n)), format };
}

function renamed(question: Case, pattern: RegExp, replacement: string): Case {
  return { ...question, instruction: question.instruction.replace(pattern, replacement) };
}

const substitutions: Record<string, Substitution> = {
  "estimates exist, and are exact": {
    applies: ({ instruction }) => /^(frecipe|frsqrte)/.test(instruction),
    askInstead: (question) => renamed(question, /e\./, "."),
  },
  "a bounded access goes to rj, not to rj + rk": {
    applies: ({ instruction }) => /^f(ld|st)(gt|le)/.test(instruction),
    askInstead: (question) => ({ ...renamed(question, /gt|le/, ""), inputs: { ...question.inputs, si12: 0n } }),
  },
  "negation follows rounding": {
    applies: ({ instruction, inputs }) => instruction.startsWith("fnm") && (inputs.fcsr & ROUNDS_UP_OR_DOWN) !== 0n,
    askInstead: (question) => renamed(question, /^fn/, "f"),
    amend(question, qemu) {
      const { kind, format } = resultOf(question, qemu);
      return qemu.trapped || kind === "quiet" ? qemu : { ...qemu, result: qemu.result ^ format.signBit };
    },
  },
};

const corrections: Record<string, Correction> = {
  "an enabled underflow traps on an exact tiny result": {
    applies: (question, qemu) =>
      /^f(add|sub|mul|div|n?madd|n?msub|recip|scaleb|cvt)/.test(question.instruction) &&
      (question.inputs.fcsr & ENABLE_UNDERFLOW) !== 0n &&
      (qemu.fcsr & CAUSE) === 0n &&
      resultOf(question, qemu).kind === "subnormal",
    amend: ({ inputs }, { fcsr }) => ({ result: inputs.fd, fcsr: fcsr | CAUSE_UNDERFLOW, trapped: 1n }),
  },
  "only FCSR's fields can be written": {
    applies: ({ instruction, inputs }) => instruction === "movgr2fcsr" && inputs.fcsrd === 0n,
    amend: (_, qemu) => ({ ...qemu, fcsr: qemu.fcsr & DEFINED_FIELDS }),
  },
};

/** QEMU's answers, corrected by the manual where they are marked `deliberate`. */
export function expectedAnswers(cases: readonly Case[]) {
  const substituted = cases.map((question) => Object.values(substitutions).find(({ applies }) => applies(question)));
  const answers = runOnQemu(cases.map((question, index) => substituted[index]?.askInstead(question) ?? question));
  return cases.map((question, index) => {
    const qemu = substituted[index]?.amend?.(question, answers[index]) ?? answers[index];
    const correction = Object.values(corrections).find(({ applies }) => applies(question, qemu));
    return {
      question,
      answer: correction?.amend(question, qemu) ?? qemu,
      deliberate: !!(substituted[index] ?? correction),
    };
  });
}
