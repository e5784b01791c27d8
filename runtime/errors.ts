/** The caller's input cannot be used: a bad option, a damaged file. The message names the cause. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}
