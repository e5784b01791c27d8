# yaml-language-server: $schema=../../spec/schemas/spec.schema.json
version: 1

features:
  - { name: kick, bit: 5, default: true, description: A vCPU can wake one that sleeps on a lock. }

functions:
  - name: kick
    number: 3
    feature: kick
    description: Ends the IDLE of the vCPU with this CPUID.
    args: { cpuid: u32 }
