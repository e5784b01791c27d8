import { readFileSync, statSync } from "node:fs";
import { withFileErrors } from "../generator/file-errors.js";
import { InputError } from "../runtime/errors.js";

export function readInputFile(path: string): Buffer {
  const status = withFileErrors("read", () => statSync(path));
  if (!status.isFile() || status.size >= 2 ** 31) throw new InputError(`${path} is not a regular file below 2 GiB`);
  return withFileErrors("read", () => readFileSync(path));
}

/** Runs `action`, and names the file in what it finds wrong. */
export function aboutFile<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`, { cause: error }) : error;
  }
}
