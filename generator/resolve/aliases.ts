import type { Diagnostics } from "../diagnostics.js";
import { placeOf, placeOfKey } from "../load/places.js";
import { insertOperand, operandProblem } from "../support/isa/operand.js";
import { maskOf } from "./bits.js";
import type { Encoding, Operand } from "./encoding.js";

/** An instruction with some operands fixed and the rest perhaps reordered. */
export interface Alias {
  name: string;
  description?: string;
  instruction: string;
  operands: Operand[];
  opcode: number;
  mask: number;
  printed: boolean;
}

export interface AliasEntry {
  name: string;
  description?: string;
  instruction: string;
  operands: string[];
  with?: Record<string, string | number | bigint>;
  printed?: boolean;
}

export function resolveAlias(entry: AliasEntry, instruction: Encoding, diagnostics: Diagnostics): Alias {
  const { name, description, printed = true } = entry;
  const fixed = entry.with ?? {};
  const known = new Map(instruction.operands.map((operand) => [operand.name, operand]));
  const unused = new Set(known.keys());
  const errorsBefore = diagnostics.all.length;
  const [taken, given] = [
    entry.operands.map((operand, index) => ({ operand, place: placeOf(entry.operands, index) })),
    Object.keys(fixed).map((operand) => ({ operand, place: placeOfKey(fixed, operand) })),
  ].map((uses) =>
    uses.flatMap(({ operand, place }) => {
      if (!known.has(operand))
        diagnostics.unknownName(place, `operand of "${instruction.name}"`, operand, known.keys());
      else if (!unused.delete(operand)) diagnostics.error(place, `The alias "${name}" uses "${operand}" twice.`);
      return known.get(operand) ?? [];
    }),
  );
  if (unused.size > 0 && diagnostics.all.length === errorsBefore) {
    diagnostics.error(placeOf(entry, "operands"), `The alias "${name}" says nothing of "${[...unused][0]}".`, {
      hint: 'List it under "operands", or give it a value under "with".',
    });
  }

  let { opcode, mask } = instruction;
  for (const operand of given) {
    opcode = (opcode | insertOperand(operand, fixedValue(fixed, operand, diagnostics))) >>> 0;
    mask = (mask | Number(maskOf(operand.pieces))) >>> 0;
  }
  return { name, description, instruction: instruction.name, operands: taken, opcode, mask, printed };
}

function fixedValue(fixed: NonNullable<AliasEntry["with"]>, operand: Operand, diagnostics: Diagnostics): number {
  const written = fixed[operand.name];
  const place = placeOf(fixed, operand.name);
  if (operand.register && typeof written === "string") {
    const number = operand.register.names.indexOf(written);
    if (number < 0) diagnostics.unknownName(place, "register", written, operand.register.names);
    return number;
  }
  const problem = operandProblem(operand, typeof written === "string" ? NaN : Number(written));
  if (problem !== undefined) diagnostics.error(place, `"${operand.name}" ${problem}.`);
  return Number(written);
}
