/** What the checker reports, by name. */
export const RULES = {
  "no-signature": "a hypercall before any vCPU has read the signature",
  "feature-off": "a hypercall whose feature is off",
  "unknown-code": "an HVCL code that the host does not have",
  "unknown-function": "a function that the host does not have",
  "bad-argument": "arguments that a function rejects",
  "ipi-base-cut": "an IPI whose base does not fit 32 bits",
  "ipi-base-wrapped": "an IPI whose base + bit is negative or wraps to 0",
  "ipi-absent-cpu": "an IPI that names a CPUID which no vCPU has",
  "ipi-unacknowledged": "an IPI that is never acknowledged",
  "steal-misaligned": "a steal-time record that is not aligned to its size",
  "steal-outside-ram": "a steal-time record outside RAM",
  "steal-shared": "a steal-time record that another vCPU has registered",
} as const;

export type Rule = keyof typeof RULES;
