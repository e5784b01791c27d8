# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

intrinsics:
  - name: hypercall
    kind: action
    description: Traps to KVM. After an exit to the VMM the PC stays on the instruction.
    params: { code: u15 }
  - name: hypercalls_are_privileged
    kind: query
    description: Whether HVCL outside PLV0 faults in the guest. What hardware does is unconfirmed, so this is a setting.
    returns: u1

instructions:
  - name: hvcl
    description: Call the hypervisor.
    format: code
    opcode: 0x002b8000
    does: |
      if CRMD.PLV != 0 {
        if hypercalls_are_privileged() { raise IPE }
      }
      hypercall(code)
    examples:
      - { code: 0x100, a0: 0x7fffffff, then: { a0: -1 } }
      - { code: 0x7fff, then: { a0: -1 } }

  - name: gcsrrd
    description: Read a CSR of a nested guest, which KVM does not offer.
    format: 1R_csr
    opcode: 0x05000000
    specializes: gcsrxchg
    does: raise INE
    examples:
      - { number: 0, then: { raises: INE } }

  - name: gcsrwr
    description: Write a CSR of a nested guest, which KVM does not offer.
    format: 1R_csr
    opcode: 0x05000020
    specializes: gcsrxchg
    does: raise INE
    examples:
      - { number: 0, then: { raises: INE } }

  - name: gcsrxchg
    description: Write part of a CSR of a nested guest, which KVM does not offer.
    format: 2R_csr
    opcode: 0x05000000
    does: raise INE
    examples:
      - { number: 0, then: { raises: INE } }

  - name: gtlbflush
    description: Flush the TLB of a nested guest, which KVM does not offer.
    format: bare
    opcode: 0x06482401
    does: raise INE
    examples:
      - { then: { raises: INE } }
