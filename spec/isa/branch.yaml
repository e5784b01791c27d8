# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

instructions:
  - name: beq
    description: Branch if equal.
    format: 2R_branch
    opcode: 0x58000000
    does: if rj == rd { pc = pc + sext(offs16) }

  - name: bne
    description: Branch if not equal.
    format: 2R_branch
    opcode: 0x5c000000
    does: if rj != rd { pc = pc + sext(offs16) }

  - name: blt
    description: Branch if less than, signed.
    format: 2R_branch
    opcode: 0x60000000
    does: if signed(rj) < signed(rd) { pc = pc + sext(offs16) }

  - name: bge
    description: Branch if greater or equal, signed.
    format: 2R_branch
    opcode: 0x64000000
    does: if signed(rj) >= signed(rd) { pc = pc + sext(offs16) }

  - name: bltu
    description: Branch if less than, unsigned.
    format: 2R_branch
    opcode: 0x68000000
    does: if rj < rd { pc = pc + sext(offs16) }

  - name: bgeu
    description: Branch if greater or equal, unsigned.
    format: 2R_branch
    opcode: 0x6c000000
    does: if rj >= rd { pc = pc + sext(offs16) }

  - name: beqz
    description: Branch if zero.
    format: 1R_branch
    opcode: 0x40000000
    does: if rj == 0 { pc = pc + sext(offs21) }

  - name: bnez
    description: Branch if not zero.
    format: 1R_branch
    opcode: 0x44000000
    does: if rj != 0 { pc = pc + sext(offs21) }

  - name: b
    description: Branch.
    format: branch
    opcode: 0x50000000
    does: pc = pc + sext(offs26)

  - name: bl
    description: Branch and link.
    format: branch
    opcode: 0x54000000
    does: |
      gpr[1] = pc + 4
      pc = pc + sext(offs26)

  - name: jirl
    description: Jump through a register and link.
    format: 2R_jump
    opcode: 0x4c000000
    does: |
      let target = rj + sext(disp16)
      rd = pc + 4
      pc = target
