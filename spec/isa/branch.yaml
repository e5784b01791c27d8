# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

instructions:
  - name: beq
    description: Branch if equal.
    format: 2R_branch
    opcode: 0x58000000
    does: if rj == rd { pc = pc + sext(offs16) }
    examples:
      - { rj: 5, rd: 5, offs16: -8, then: { pc: 0xfff8 } }
      - { rj: 0x100000005, rd: 5, offs16: 8, then: {} }

  - name: bne
    description: Branch if not equal.
    format: 2R_branch
    opcode: 0x5c000000
    does: if rj != rd { pc = pc + sext(offs16) }
    examples:
      - { rj: 0x100000005, rd: 5, offs16: 0x1fffc, then: { pc: 0x2fffc } }
      - { rj: 5, rd: 5, offs16: 8, then: {} }

  - name: blt
    description: Branch if less than, signed.
    format: 2R_branch
    opcode: 0x60000000
    does: if signed(rj) < signed(rd) { pc = pc + sext(offs16) }
    examples:
      - { rj: -1, rd: 0, offs16: 8, then: { pc: 0x10008 } }
      - { rj: 5, rd: 5, offs16: 8, then: {} }

  - name: bge
    description: Branch if greater or equal, signed.
    format: 2R_branch
    opcode: 0x64000000
    does: if signed(rj) >= signed(rd) { pc = pc + sext(offs16) }
    examples:
      - { rj: 5, rd: 5, offs16: 8, then: { pc: 0x10008 } }
      - { rj: -1, rd: 0, offs16: 8, then: {} }

  - name: bltu
    description: Branch if less than, unsigned.
    format: 2R_branch
    opcode: 0x68000000
    does: if rj < rd { pc = pc + sext(offs16) }
    examples:
      - { rj: 0, rd: -1, offs16: 8, then: { pc: 0x10008 } }
      - { rj: 5, rd: 5, offs16: 8, then: {} }

  - name: bgeu
    description: Branch if greater or equal, unsigned.
    format: 2R_branch
    opcode: 0x6c000000
    does: if rj >= rd { pc = pc + sext(offs16) }
    examples:
      - { rj: 5, rd: 5, offs16: 8, then: { pc: 0x10008 } }
      - { rj: 0, rd: -1, offs16: 8, then: {} }

  - name: beqz
    description: Branch if zero.
    format: 1R_branch
    opcode: 0x40000000
    does: if rj == 0 { pc = pc + sext(offs21) }
    examples:
      - { rj: 0, offs21: 0x3ffffc, then: { pc: 0x40fffc } }
      - { rj: 0x100000000, offs21: 8, then: {} }

  - name: bnez
    description: Branch if not zero.
    format: 1R_branch
    opcode: 0x44000000
    does: if rj != 0 { pc = pc + sext(offs21) }
    examples:
      - { rj: 0x100000000, offs21: -0x400000, then: { pc: 0xffffffffffc10000 } }
      - { rj: 0, offs21: 8, then: {} }

  - name: b
    description: Branch.
    format: branch
    opcode: 0x50000000
    does: pc = pc + sext(offs26)
    examples:
      - { offs26: 0x7fffffc, then: { pc: 0x800fffc } }
      - { offs26: -0x8000000, then: { pc: 0xfffffffff8010000 } }

  - name: bl
    description: Branch and link.
    format: branch
    opcode: 0x54000000
    does: |
      gpr[1] = pc + 4
      pc = pc + sext(offs26)
    examples:
      - { offs26: -8, then: { ra: 0x10004, pc: 0xfff8 } }

  - name: jirl
    description: Jump through a register and link.
    format: 2R_jump
    opcode: 0x4c000000
    does: |
      let target = rj + sext(disp16)
      rd = pc + 4
      pc = target
    examples:
      - { rj: 0x20008, disp16: -8, then: { rd: 0x10004, pc: 0x20000 } }
      - { rd: ra, rj: ra, ra: 0x20000, then: { ra: 0x10004, pc: 0x20000 } }
