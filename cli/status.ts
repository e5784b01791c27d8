export const exitStatus = {
  done: 0,
  /** The guest failed, or the spec has errors. */
  failed: 1,
  badInput: 2,
  limitReached: 124,
  /** Plus the number of the signal, as a shell reports it. */
  signalled: 128,
} as const;

export const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
