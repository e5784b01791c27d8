# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

extensions:
  - name: privileged
    description: Instructions for PLV0 alone.
    guard: if CRMD.PLV != 0 { raise IPE }

intrinsics:
  - { name: read_iocsr, kind: action, params: { address: u64, bytes: u4 }, returns: u64 }
  - { name: write_iocsr, kind: action, params: { address: u64, bytes: u4, value: u64 } }
  - { name: wait_for_interrupt, kind: action, description: Puts the vCPU to sleep once this instruction is done. }

instructions:
  - name: csrrd
    description: Read a CSR.
    format: 1R_csr
    opcode: 0x04000000
    extension: privileged
    specializes: csrxchg
    does: rd = csr[number]
    examples:
      - { number: 0x30, SAVE0: 0x0123456789abcdef, then: { rd: 0x0123456789abcdef } }
      - { number: 0x3fff, then: { rd: 0 } }
      - { CRMD.PLV: 3, then: { raises: IPE } }

  - name: csrwr
    description: Exchange a register with a CSR.
    format: 1R_csr
    opcode: 0x04000020
    extension: privileged
    specializes: csrxchg
    does: |
      let old = csr[number]
      csr[number] = rd
      rd = old
    examples:
      - { rd: -1, number: 0xc, EENTRY: 0x5000, then: { rd: 0x5000, EENTRY: 0xfffffffffffff000 } }
      - { rd: 7, number: 0x3fff, then: { rd: 0 } }
      - { CRMD.PLV: 1, then: { raises: IPE } }

  - name: csrxchg
    description: Exchange a register with the bits of a CSR under a mask.
    format: 2R_csr
    opcode: 0x04000000
    extension: privileged
    does: |
      let old = csr[number]
      csr[number] = (old & ~rj) | (rd & rj)
      rd = old
    examples:
      - { rd: 0xaaaa, rj: 0xff0, number: 0x30, SAVE0: 0x1234, then: { rd: 0x1234, SAVE0: 0x1aa4 } }
      - { CRMD.PLV: 3, then: { raises: IPE } }

  - name: iocsrrd.b
    description: Read a byte of the IOCSR space.
    format: 2R
    opcode: 0x06480000
    extension: privileged
    does: rd = sext(read_iocsr(rj, 1)[7:0])
    examples:
      - { rj: 0x8000, iocsr8@0x8000: 0x80, then: { rd: -0x80 } }
      - { CRMD.PLV: 3, then: { raises: IPE } }

  - name: iocsrrd.h
    description: Read a halfword of the IOCSR space.
    format: 2R
    opcode: 0x06480400
    extension: privileged
    does: rd = sext(read_iocsr(rj, 2)[15:0])
    examples:
      - { rj: 0x8000, iocsr16@0x8000: 0x8000, then: { rd: -0x8000 } }
      - { CRMD.PLV: 3, then: { raises: IPE } }

  - name: iocsrrd.w
    description: Read a word of the IOCSR space.
    format: 2R
    opcode: 0x06480800
    extension: privileged
    does: rd = sext(read_iocsr(rj, 4)[31:0])
    examples:
      - { rj: 0x8000, iocsr32@0x8000: 0x80000000, then: { rd: -0x80000000 } }
      - { CRMD.PLV: 3, then: { raises: IPE } }

  - name: iocsrrd.d
    description: Read a doubleword of the IOCSR space.
    format: 2R
    opcode: 0x06480c00
    extension: privileged
    does: rd = read_iocsr(rj, 8)
    examples:
      - { rj: 0x8000, iocsr64@0x8000: 0x8000000000000000, then: { rd: 0x8000000000000000 } }
      - { CRMD.PLV: 3, then: { raises: IPE } }

  - name: iocsrwr.b
    description: Write a byte of the IOCSR space.
    format: 2R
    opcode: 0x06481000
    extension: privileged
    does: write_iocsr(rj, 1, zext(rd[7:0]))
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x8000, then: { iocsr8@0x8000: 0xef } }
      - { CRMD.PLV: 3, then: { raises: IPE } }

  - name: iocsrwr.h
    description: Write a halfword of the IOCSR space.
    format: 2R
    opcode: 0x06481400
    extension: privileged
    does: write_iocsr(rj, 2, zext(rd[15:0]))
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x8000, then: { iocsr16@0x8000: 0xcdef } }
      - { CRMD.PLV: 3, then: { raises: IPE } }

  - name: iocsrwr.w
    description: Write a word of the IOCSR space.
    format: 2R
    opcode: 0x06481800
    extension: privileged
    does: write_iocsr(rj, 4, zext(rd[31:0]))
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x8000, then: { iocsr32@0x8000: 0x89abcdef } }
      - { CRMD.PLV: 3, then: { raises: IPE } }

  - name: iocsrwr.d
    description: Write a doubleword of the IOCSR space.
    format: 2R
    opcode: 0x06481c00
    extension: privileged
    does: write_iocsr(rj, 8, rd)
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x8000, then: { iocsr64@0x8000: 0x0123456789abcdef } }
      - { CRMD.PLV: 3, then: { raises: IPE } }

  - name: cacop
    description: Maintain a cache. There is none, and only the operations by address are unprivileged.
    format: op_si12
    opcode: 0x06000000
    does: if op[4:3] != 2 and CRMD.PLV != 0 { raise IPE }
    examples:
      - { op: 8, rj: 0x1000, then: {} }
      - { op: 0x10, rj: 0x1000, CRMD.PLV: 3, then: {} }
      - { op: 8, CRMD.PLV: 3, then: { raises: IPE } }

  - name: ertn
    description: Return from an exception.
    format: bare
    opcode: 0x06483800
    extension: privileged
    does: |
      reconsider()
      if not LLBCTL.KLO { LLBit = 0 }
      LLBCTL.KLO = 0
      if TLBRERA.IsTLBR {
        CRMD.PLV = TLBRPRMD.PPLV
        CRMD.IE = TLBRPRMD.PIE
        CRMD.DA = 0
        CRMD.PG = 1
        TLBRERA.IsTLBR = 0
        pc = TLBRERA
      } else {
        CRMD.PLV = PRMD.PPLV
        CRMD.IE = PRMD.PIE
        pc = ERA
      }
    examples:
      - { ERA: 0x20000, PRMD: 7, LLBit: 1, then: { pc: 0x20000, CRMD.PLV: 3, CRMD.IE: 1, LLBit: 0 } }
      - { ERA: 0x20000, LLBCTL.KLO: 1, LLBit: 1, then: { pc: 0x20000, LLBCTL.KLO: 0 } }
      - { TLBRERA: 0x20001, TLBRPRMD: 3, then: { pc: 0x20000, CRMD: 0x13, TLBRERA.IsTLBR: 0 } }

  - name: idle
    description: Sleep until an interrupt arrives.
    format: code
    opcode: 0x06488000
    extension: privileged
    does: wait_for_interrupt()
    examples:
      - { code: 0, then: { sleeps: true } }
      - { CRMD.PLV: 3, then: { raises: IPE } }

  - name: dbcl
    description: Enter debug mode, which a KVM guest does not have.
    format: code
    opcode: 0x002a8000
    does: raise INE
    examples:
      - { code: 0, then: { raises: INE } }
