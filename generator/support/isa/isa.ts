import { extractOperand, type Field, insertOperand, operandProblem } from "./operand.js";

export interface RegisterFile {
  readonly name: string;
  /** What stands before a register's number in assembly. */
  readonly prefix: string;
  /** The printed name of each register. */
  readonly names: readonly string[];
  readonly synonyms?: readonly (readonly [name: string, number: number])[];
}

export interface Operand extends Field {
  readonly name: string;
  /** Absent for an immediate. */
  readonly register?: RegisterFile;
  /** The value is a distance from the instruction's own address. */
  readonly relative?: boolean;
}

/** A mnemonic with its operands in assembly order. It spells the words for which `word & mask` is `opcode`. */
export interface Instruction {
  readonly name: string;
  readonly opcode: number;
  readonly mask: number;
  readonly operands: readonly Operand[];
}

export interface Alias extends Instruction {
  readonly instruction: string;
  readonly printed: boolean;
}

export interface IsaTables {
  readonly registers: readonly RegisterFile[];
  readonly instructions: readonly Instruction[];
  readonly aliases: readonly Alias[];
  /** The index of the word's instruction in `instructions`, or -1. */
  decode(word: number): number;
}

export interface DisassembleOptions {
  /** False prints `or $a0, $a1, $zero` rather than `move $a0, $a1`. */
  readonly aliases?: boolean;
}

export interface Isa extends IsaTables {
  /** The instruction or alias with this mnemonic. */
  find(mnemonic: string): Instruction | undefined;
  /** The word's operands in assembly order: register numbers and immediates as assembly writes them. */
  operandValues(instruction: Instruction, word: number): number[];
  /** Why the operand cannot have this value, such as "must be a multiple of 4". */
  operandProblem(operand: Operand, value: number): string | undefined;
  /** Throws a RangeError that names the operand if one does not fit. */
  encode(instruction: Instruction, values: readonly number[]): number;
  /** The word as LLVM spells it, with a tab after the mnemonic, or `<unknown>`. */
  disassemble(word: number, options?: DisassembleOptions): string;
}

export function createIsa(tables: IsaTables): Isa {
  let mnemonics: Map<string, Instruction> | undefined;
  return {
    ...tables,
    find(mnemonic) {
      mnemonics ??= new Map([...tables.instructions, ...tables.aliases].map((entry) => [entry.name, entry]));
      return mnemonics.get(mnemonic);
    },
    operandValues,
    operandProblem,
    encode,
    disassemble: (word, { aliases = true } = {}) => disassemble(tables, word, aliases),
  };
}

function operandValues({ operands }: Instruction, word: number): number[] {
  return operands.map((operand) => extractOperand(operand, word));
}

function encode({ name, opcode, operands }: Instruction, values: readonly number[]): number {
  if (values.length !== operands.length) {
    const expected = operands.map((operand) => operand.name).join(", ") || "no operands";
    throw new RangeError(`${name} takes ${expected}, but got ${values.length}`);
  }
  return operands.reduce((word, operand, index) => {
    const problem = operandProblem(operand, values[index]);
    if (problem !== undefined) throw new RangeError(`${operand.name} of ${name} ${problem}, not ${values[index]}`);
    return (word | insertOperand(operand, values[index])) >>> 0;
  }, opcode);
}

function disassemble(tables: IsaTables, word: number, aliases: boolean): string {
  const id = tables.decode(word);
  if (id < 0) return "<unknown>";
  const instruction = tables.instructions[id];
  const fits = (alias: Alias): boolean =>
    alias.printed && alias.instruction === instruction.name && (word & alias.mask) >>> 0 === alias.opcode;
  const { name, operands } = (aliases && tables.aliases.find(fits)) || instruction;
  const texts = operands.map((operand) => {
    const { register } = operand;
    const value = extractOperand(operand, word);
    return register ? `$${register.names[value]}` : value;
  });
  return texts.length === 0 ? name : `${name}\t${texts.join(", ")}`;
}
