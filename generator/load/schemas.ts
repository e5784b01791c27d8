import { Ajv, type ErrorObject } from "ajv";
import { readdirSync, readFileSync } from "node:fs";
import { packagePath } from "../package-root.js";

export interface Schema {
  readonly $ref?: string;
  readonly type?: string | string[];
  readonly description?: string;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Schema | boolean;
}

// Compiling is most of Ajv's cost. These options halve it; a test checks the schemas against the meta-schema instead.
const ajv = new Ajv({
  allErrors: true,
  verbose: true,
  strict: false,
  meta: false,
  validateSchema: false,
  messages: false,
  inlineRefs: false,
  code: { optimize: false },
});

/** Ajv finds a part of a schema by its address, and reports it as an object. */
const addresses = new Map<unknown, string>();
const parts = new Map<string, Schema>();

function register(schema: unknown, address: string): void {
  if (typeof schema !== "object" || schema === null) return;
  addresses.set(schema, address);
  parts.set(address, schema);
  for (const [key, part] of Object.entries(schema)) {
    register(part, `${address}/${encodeURIComponent(key.replaceAll("~", "~0").replaceAll("/", "~1"))}`);
  }
}

for (const name of readdirSync(packagePath("spec/schemas")).filter((name) => name.endsWith(".schema.json"))) {
  const schema = JSON.parse(readFileSync(packagePath("spec/schemas", name), "utf8"));
  ajv.addSchema(schema, name);
  register(schema, `${name}#`);
}

/** The schema itself, or the one that it refers to. */
export function follow(schema: Schema): Schema {
  if (schema.$ref === undefined) return schema;
  const file = schema.$ref.startsWith("#") ? addresses.get(schema)!.split("#")[0] : "";
  return follow(parts.get(file + schema.$ref)!);
}

/** The schema of each key of a spec file. */
export const fileKeys: ReadonlyMap<string, Schema> = new Map(
  Object.entries(parts.get("spec.schema.json#")!.properties!).map(([key, schema]) => [key, follow(schema)]),
);

/** Ajv's complaints about `data`. The schema is compiled on first use. */
export function schemaErrors(schema: Schema, data: unknown): ErrorObject[] {
  const validate = ajv.getSchema(addresses.get(schema)!)!;
  return validate(data) ? [] : [...validate.errors!];
}
