import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, relative } from "node:path";
import { InputError } from "../../runtime/errors.js";
import { withFileErrors } from "../file-errors.js";
import { limits } from "./limits.js";

export interface RawFile {
  /** As messages show it: relative to the working directory, when it lies below that. */
  readonly path: string;
  readonly bytes: Uint8Array;
}

const yamlSuffix = /\.ya?ml$/i;

/** Reads one layer of the spec: a single file, or the YAML files below a directory, in sorted path order. */
export function readSpecFiles(root: string): RawFile[] {
  const files: RawFile[] = [];
  const seen = new Set<string>();
  let totalBytes = 0;

  function visit(path: string): void {
    const real = realpathSync(path);
    if (seen.has(real)) return;
    seen.add(real);
    const stats = statSync(real);
    if (stats.isDirectory()) return namesIn(path).forEach((name) => visit(join(path, name)));
    if (!stats.isFile()) throw new InputError(`${shown(path)} is not a regular file.`);
    totalBytes += stats.size;
    if (stats.size > limits.fileBytes) {
      throw new InputError(`${shown(path)} is larger than ${limits.fileBytes >> 20} MiB; split it into several files.`);
    }
    if (files.length === limits.files) throw new InputError(`${root} holds more than ${limits.files} spec files.`);
    if (totalBytes > limits.totalBytes) {
      throw new InputError(`${root} holds more than ${limits.totalBytes >> 20} MiB of spec files.`);
    }
    files.push({ path: shown(path), bytes: readFileSync(path) });
  }

  withFileErrors("read", () => visit(root));
  if (files.length === 0) throw new InputError(`${root} holds no .yaml or .yml file.`);
  return files;
}

/** Whether a file or folder of this name is left out: editors' droppings, schemas and installed packages. */
export function isIgnored(name: string): boolean {
  return name.startsWith(".") || name === "schemas" || name === "node_modules";
}

function namesIn(directory: string): string[] {
  const order = (name: string): string => `${name.replace(yamlSuffix, "")}\0${name}`;
  return readdirSync(directory)
    .filter((name) => !isIgnored(name))
    .filter(
      (name) => yamlSuffix.test(name) || statSync(join(directory, name), { throwIfNoEntry: false })?.isDirectory(),
    )
    .sort((a, b) => (order(a) < order(b) ? -1 : 1));
}

function shown(path: string): string {
  const short = relative(".", path);
  return short.startsWith("..") || isAbsolute(short) ? path : short;
}
