import { placeOf, placeOfKey } from "../load/places.js";
import type { RecordField, StealTimeFacts, Versioned } from "../support/pv/model.js";
import { checkDistinctFields } from "./names.js";
import { bitsOf } from "./pv-document.js";
import type { Described, PvScope } from "./pv-scope.js";

export type RecordFieldSpec = RecordField & Versioned & Described;

export interface StealTimeSpec extends StealTimeFacts {
  /** By offset. */
  readonly fields: readonly RecordFieldSpec[];
}

export function resolveStealTime(scope: PvScope): StealTimeSpec {
  const { diagnostics } = scope;
  const { steal_time: record, features } = scope.document;
  if (!Number.isInteger(Math.log2(record.size))) {
    diagnostics.error(
      placeOf(record, "size"),
      "The record's size is also its alignment, so it must be a power of two.",
    );
  } else if (2 ** record.enable_bit >= record.size) {
    diagnostics.error(
      placeOf(record, "enable_bit"),
      "The enable bit must be one that the record's alignment leaves free.",
    );
  }
  const fields = resolveFields(scope);
  const field = (name: string, wanted?: number): RecordField => {
    const { offset, size } = fields.find((other) => other.name === name) ?? {};
    if (offset !== undefined && size !== undefined && size === (wanted ?? size)) return { offset, size };
    const entry = record.fields.find((other) => other.name === name);
    if (entry) diagnostics.error(placeOf(entry, "type"), `The field "${name}" must be of type u${wanted! * 8}.`);
    else diagnostics.error(placeOfKey(record, "fields"), `The record needs a field "${name}".`);
    return { offset: 0, size: 1 };
  };
  return {
    size: record.size,
    enableBit: record.enable_bit,
    featureBit: scope.lookUp(record, "feature", "feature", features)?.bit ?? 0,
    preemptFeatureBit: scope.lookUp(record, "preempt_feature", "feature", features)?.bit ?? 0,
    preemptedValue: record.preempted_value,
    steal: field("steal", 8),
    version: field("version", 4),
    preempted: field("preempted"),
    fields: fields.toSorted((a, b) => a.offset - b.offset),
  };
}

function resolveFields(scope: PvScope): RecordFieldSpec[] {
  const record = scope.document.steal_time;
  checkDistinctFields("The record", record.fields, scope.diagnostics);
  return record.fields.map((entry, index) => {
    const { name, offset } = entry;
    const size = (bitsOf(entry.type) / 8) as RecordField["size"];
    scope.checkVariableName(name, placeOf(entry, "name"));
    const other = record.fields
      .slice(0, index)
      .find((earlier) => earlier.offset < offset + size && offset < earlier.offset + bitsOf(earlier.type) / 8);
    if (offset + size > record.size) {
      scope.diagnostics.error(placeOf(entry, "offset"), `"${name}" ends beyond the record's ${record.size} bytes.`);
    } else if (offset % size !== 0) {
      scope.diagnostics.error(
        placeOf(entry, "offset"),
        `The offset of "${name}" must be a multiple of its ${size} bytes.`,
      );
    } else if (other) scope.conflict(entry, other, "offset", `"${name}" shares a byte with "${other.name}".`);
    return { ...scope.entry(entry), offset, size };
  });
}
