# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

instructions:
  - name: add.w
    description: Add words.
    format: 3R
    opcode: 0x00100000
    does: rd = sext(rj[31:0] + rk[31:0])

  - name: add.d
    description: Add doublewords.
    format: 3R
    opcode: 0x00108000
    does: rd = rj + rk

  - name: sub.w
    description: Subtract words.
    format: 3R
    opcode: 0x00110000
    does: rd = sext(rj[31:0] - rk[31:0])

  - name: sub.d
    description: Subtract doublewords.
    format: 3R
    opcode: 0x00118000
    does: rd = rj - rk

  - name: addi.w
    description: Add an immediate to a word.
    format: 2R_si12
    opcode: 0x02800000
    does: rd = sext(rj[31:0] + sext(si12))

  - name: addi.d
    description: Add an immediate to a doubleword.
    format: 2R_si12
    opcode: 0x02c00000
    does: rd = rj + sext(si12)

  - name: addu16i.d
    description: Add an immediate shifted left by 16.
    format: 2R_si16
    opcode: 0x10000000
    does: rd = rj + (sext(si16) << 16)

  - name: alsl.w
    description: Shift and add words.
    format: 3R_scale
    opcode: 0x00040000
    does: rd = sext((rj[31:0] << scale) + rk[31:0])

  - name: alsl.wu
    description: Shift and add words, zero-extending the sum.
    format: 3R_scale
    opcode: 0x00060000
    does: rd = zext((rj[31:0] << scale) + rk[31:0])

  - name: alsl.d
    description: Shift and add doublewords.
    format: 3R_scale
    opcode: 0x002c0000
    does: rd = (rj << scale) + rk

  - name: lu12i.w
    description: Load an immediate into bits 31:12.
    format: 1R_si20
    opcode: 0x14000000
    does: rd = sext(si20) << 12

  - name: lu32i.d
    description: Replace bits 63:32 with an immediate.
    format: 1R_si20
    opcode: 0x16000000
    does: rd = cat(sext(si20, 32), rd[31:0])

  - name: lu52i.d
    description: Replace bits 63:52 with an immediate.
    format: 2R_si12
    opcode: 0x03000000
    does: rd = cat(si12, rj[51:0])

  - name: slt
    description: Set if less than, signed.
    format: 3R
    opcode: 0x00120000
    does: rd = zext(signed(rj) < signed(rk))

  - name: sltu
    description: Set if less than, unsigned.
    format: 3R
    opcode: 0x00128000
    does: rd = zext(rj < rk)

  - name: slti
    description: Set if less than an immediate, signed.
    format: 2R_si12
    opcode: 0x02000000
    does: rd = zext(signed(rj) < signed(sext(si12)))

  - name: sltui
    description: Set if less than a sign-extended immediate, unsigned.
    format: 2R_si12
    opcode: 0x02400000
    does: rd = zext(rj < sext(si12))

  - name: pcaddi
    description: Add an immediate shifted left by 2 to the PC.
    format: 1R_si20
    opcode: 0x18000000
    does: rd = pc + (sext(si20) << 2)

  - name: pcaddu12i
    description: Add an immediate shifted left by 12 to the PC.
    format: 1R_si20
    opcode: 0x1c000000
    does: rd = pc + (sext(si20) << 12)

  - name: pcaddu18i
    description: Add an immediate shifted left by 18 to the PC.
    format: 1R_si20
    opcode: 0x1e000000
    does: rd = pc + (sext(si20) << 18)

  - name: pcalau12i
    description: Address of a 4 KiB page relative to that of the PC.
    format: 1R_si20
    opcode: 0x1a000000
    does: rd = (pc & ~0xfff) + (sext(si20) << 12)

  - name: and
    description: Bitwise AND.
    format: 3R
    opcode: 0x00148000
    does: rd = rj & rk

  - name: or
    description: Bitwise OR.
    format: 3R
    opcode: 0x00150000
    does: rd = rj | rk

  - name: nor
    description: Bitwise NOR.
    format: 3R
    opcode: 0x00140000
    does: rd = ~(rj | rk)

  - name: xor
    description: Bitwise exclusive OR.
    format: 3R
    opcode: 0x00158000
    does: rd = rj ^ rk

  - name: andn
    description: Bitwise AND with a complement.
    format: 3R
    opcode: 0x00168000
    does: rd = rj & ~rk

  - name: orn
    description: Bitwise OR with a complement.
    format: 3R
    opcode: 0x00160000
    does: rd = rj | ~rk

  - name: andi
    description: Bitwise AND with an immediate.
    format: 2R_ui12
    opcode: 0x03400000
    does: rd = rj & zext(ui12)

  - name: ori
    description: Bitwise OR with an immediate.
    format: 2R_ui12
    opcode: 0x03800000
    does: rd = rj | zext(ui12)

  - name: xori
    description: Bitwise exclusive OR with an immediate.
    format: 2R_ui12
    opcode: 0x03c00000
    does: rd = rj ^ zext(ui12)
