import { Ajv } from "ajv";
import { readdirSync, readFileSync } from "node:fs";
import type { Diagnostics } from "../diagnostics.js";
import { packagePath } from "../package-root.js";
import { decodeFile } from "./decode.js";
import { readSpecFiles } from "./files.js";
import { type Mapping, parseFile } from "./parse.js";
import { placeOf, recordPlaces } from "./places.js";

/** A bigint only beyond 2^53. */
export type Integer = number | bigint;

/** Each section's merged, schema-valid data. */
export type SpecDocument = Readonly<Record<string, unknown>>;

export function loadSpec(directories: readonly string[], diagnostics: Diagnostics): SpecDocument {
  const ajv = new Ajv({ allErrors: true, strict: false });
  for (const name of readdirSync(packagePath("spec/schemas"))) {
    ajv.addSchema(JSON.parse(readFileSync(packagePath("spec/schemas", name), "utf8")), name);
  }
  const validate = ajv.getSchema("spec.schema.json")!;
  const document: Mapping = {};
  for (const { path, bytes } of directories.flatMap(readSpecFiles)) {
    const file = decodeFile(path, bytes, diagnostics);
    for (const data of (file && parseFile(file, diagnostics)) ?? []) {
      recordPlaces(document, placeOf(data), new Map());
      if (
        !validate(JSON.parse(JSON.stringify(data, (_, value) => (typeof value === "bigint" ? Number(value) : value))))
      ) {
        for (const error of validate.errors ?? []) {
          const keys = error.instancePath.split("/").slice(1);
          const parent = keys.slice(0, -1).reduce((node, key) => node[key] as Mapping, data);
          diagnostics.error(placeOf(parent, keys.at(-1)), `${error.message} ${JSON.stringify(error.params)}`);
        }
        continue;
      }
      for (const [section, value] of Object.entries(data)) {
        const earlier = document[section];
        if (Array.isArray(earlier)) earlier.push(...(value as unknown[]));
        else document[section] = value;
      }
    }
  }
  return document;
}
