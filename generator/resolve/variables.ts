/** CSRs and other vCPU state: their fields, and what reading and writing a CSR does. */
import type { Diagnostics } from "../diagnostics.js";
import { merge } from "../language/build.js";
import { compileStatements, compileValue } from "../language/index.js";
import type { Scope } from "../language/scope.js";
import { type Expression, type Local, ones, type Procedure, type Statement, type Variable } from "../language/tree.js";
import type { Integer } from "../load/index.js";
import { placeOf } from "../load/places.js";
import { checkFields, parseBits } from "./bits.js";
import { checkDistinctFields } from "./names.js";

export interface VariableEntry {
  name: string;
  description?: string;
  width?: number;
  scratch?: boolean;
  fields?: { name: string; bits: string | number; readonly?: boolean; reset?: Integer }[];
}

export interface CsrEntry extends VariableEntry {
  number: number;
  read?: string;
  write?: string;
}

export interface Csr {
  readonly number: number;
  readonly variable: Variable;
  readonly reader: Procedure;
  readonly writer: Procedure;
  readonly source: CsrEntry;
}

export function resolveVariable(entry: VariableEntry, diagnostics: Diagnostics): Variable | undefined {
  const { name, description, width = 64, scratch = false, fields: entries = [] } = entry;
  const ranges = entries.map((field) => ({ ...field, pieces: parseBits(field.bits), place: placeOf(field, "bits") }));
  if (!checkFields(ranges, width, diagnostics)) return undefined;

  checkDistinctFields(name, entries, diagnostics);

  let reset = 0n;
  let writable = 0n;
  const fields = entries.map((field, index) => {
    const [{ high, low }] = ranges[index].pieces;
    const mask = ones(high - low + 1);
    if (BigInt(field.reset ?? 0) > mask) {
      diagnostics.error(placeOf(field, "reset"), `The reset value does not fit in the bits of "${field.name}".`);
    }
    reset |= BigInt(field.reset ?? 0) << BigInt(low);
    if (!field.readonly) writable |= mask << BigInt(low);
    return { name: field.name, low, width: high - low + 1, readonly: field.readonly ?? false };
  });
  return { name, description, width, fields, reset, writable, scratch };
}

export function resolveCsr(entry: CsrEntry, variable: Variable, scope: Scope, diagnostics: Diagnostics): Csr {
  const stored = { kind: "variable", width: 64, variable } as const;
  const written: Local = { name: "written", width: 64, mutable: false };
  const value: Local = { name: "value", width: 64, mutable: false };
  const merged = merge(stored, { kind: "local", width: 64, local: written }, variable.writable);

  const read: Expression = (entry.read && compileValue(entry, "read", scope, 64, diagnostics)) || stored;
  let write: Statement[] = variable.writable ? [{ kind: "assign", target: stored, value: merged }] : [];
  if (entry.write) {
    const own = compileStatements(entry, "write", scope.withLocals([value]), 0, diagnostics) ?? [];
    write = [{ kind: "let", local: value, value: merged }, ...own];
  }
  const accessor = { kind: "procedure", exported: false } as const;
  return {
    source: entry,
    number: entry.number,
    variable,
    reader: {
      ...accessor,
      name: `read_${entry.name}`,
      params: [],
      returns: 64,
      body: [{ kind: "return", value: read }],
    },
    writer: { ...accessor, name: `write_${entry.name}`, params: [written], returns: 0, body: write },
  };
}
