import type { CpuModel } from "../model.js";
import type { Code } from "./code.js";

/**
 * A WebAssembly fast path for a query. The query's arguments are the function's parameters, as i32 or i64. It ends the
 * cases that it handles with `Op.RETURN`; the others fall through to the JavaScript function.
 */
export type NativeQuery = (code: Code, model: CpuModel) => void;

/** By the query's name in TypeScript. */
export const nativeQueries: Readonly<Record<string, NativeQuery | undefined>> = {};
