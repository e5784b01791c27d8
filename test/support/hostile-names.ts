import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { stringify } from "yaml";
import { Diagnostics } from "../../generator/diagnostics.js";
import { loadSpec } from "../../generator/load/index.js";

const words = {
  objects:
    "constructor __proto__ prototype toString to_string valueOf hasOwnProperty length name NaN Infinity undefined",
  typescript: `arguments async await break case class const default delete do enum eval export false function get import in
    instanceof interface let new null number of package set static super switch this true type typeof var void while with yield`,
  c: "asm auto bool char errno inline int linux main offsetof register restrict sizeof struct uint64_t unsigned NULL",
  rust: "as crate dyn fn gen impl loop match mod move mut pub ref self Self u8 u64 unsafe use core",
  interpreter: `s host load store Raise word word_high value value_high result result_high half end next_high low high slot carry
    below funnel divide read_csr write_csr set_gpr_register create_interpreter instructions exceptions Math Number BigInt File Slot
    Word Outcome Exception enter_trap read_vector execute_try_0 written address extended`,
  translators:
    "w operands registers translators formats Op Type Offset Query exit again holds dividend divisor operand_0",
  dispatcher: `caller context handlers code dispatch answer refuse status refusal run_function call_ipi kvm_cpucfg arg1 bit ipi
    a_1 a1 a__1 a1_ HOST_ORDER`,
};

/** Names that mean something already, in a language that loongpv generates or in the generated code itself. */
export const hostileNames = [...new Set(Object.values(words).join(" ").split(/\s+/))];

const described = { description: "Tried." };

export const asPvNames = (name: string, index: number) => ({
  functions: [
    { name, number: index + 10, args: { [name]: "u8" }, rejects: [{ when: `${name} > 9`, with: name }], ...described },
  ],
  statuses: [{ name, value: index + 1, ...described }],
  leaves: index < 200 ? [{ name, index: 0x40000010 + index, fields: [{ name, bits: 0, value: 1 }], ...described }] : [],
});

/** Resolves the names that are not refused. Each has a file of its own, so that an error tells which it is about. */
export function acceptHostileNames<T>(
  layers: string[],
  entriesOf: (name: string, index: number) => object,
  resolve: (document, diagnostics) => T,
) {
  const files = hostileNames.map((name, index) => [
    `${index}.yaml`,
    stringify({ version: 1, ...entriesOf(name, index) }),
  ]);
  const folder = mkdtempSync(join(tmpdir(), "loongpv-"));
  for (const [file, text] of files) writeFileSync(join(folder, file), text);
  const kept = new Map(files.map(([file], index) => [join(folder, file), index]));
  try {
    for (;;) {
      const diagnostics = new Diagnostics();
      const resolved = resolve(loadSpec([...layers, ...kept.keys()], diagnostics), diagnostics);
      if (diagnostics.all.length === 0) return { resolved, indexes: [...kept.values()] };
      const before = kept.size;
      for (const { place, related } of diagnostics.all)
        if (!kept.delete(place.file.path)) kept.delete(related?.place.file.path);
      expect(kept.size, diagnostics.all[0].message).toBeLessThan(before);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
