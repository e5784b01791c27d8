/** Which of the spec's instructions are compared with QEMU. One that is added to the spec is, unless it is named here. */
import { compileSpec } from "../../../generator/compile.js";

const NOT_IN_QEMU = ["lam_bh", "lamcas", "llacq_screl", "scq"];
const PRIVILEGED = ["privileged", "lspw"];
const OF_THE_MACHINE = /^(rdtime.*|cpucfg|cacop|dbcl|hvcl|gcsr.*|gtlbflush|preldx)$/;
const FLOATING = ["fp", "frecipe"];

const compared = compileSpec(["bundled"]).encoding.instructions.filter(
  ({ name, extension = "" }) => ![...NOT_IN_QEMU, ...PRIVILEGED].includes(extension) && !OF_THE_MACHINE.test(name),
);
const namesOf = (floating: boolean) =>
  compared.filter(({ extension = "" }) => FLOATING.includes(extension) === floating).map(({ name }) => name);

export const integerInstructions = namesOf(false);
export const floatInstructions = namesOf(true);
