# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

instructions:
  - name: add.w
    description: Add words.
    format: 3R
    opcode: 0x00100000
    does: rd = sext(rj[31:0] + rk[31:0])
    examples:
      - { rj: 0x7fffffff, rk: 1, then: { rd: 0xffffffff80000000 } }
      - { rj: 0x1ffffffff, rk: 3, then: { rd: 2 } }

  - name: add.d
    description: Add doublewords.
    format: 3R
    opcode: 0x00108000
    does: rd = rj + rk
    examples:
      - { rj: 0xffffffff, rk: 1, then: { rd: 0x100000000 } }
      - { rj: 0x7fffffffffffffff, rk: 1, then: { rd: 0x8000000000000000 } }

  - name: sub.w
    description: Subtract words.
    format: 3R
    opcode: 0x00110000
    does: rd = sext(rj[31:0] - rk[31:0])
    examples:
      - { rj: 0x80000000, rk: 1, then: { rd: 0x7fffffff } }
      - { rj: 0x100000000, rk: 1, then: { rd: -1 } }

  - name: sub.d
    description: Subtract doublewords.
    format: 3R
    opcode: 0x00118000
    does: rd = rj - rk
    examples:
      - { rj: 0x100000000, rk: 1, then: { rd: 0xffffffff } }
      - { rj: 0x8000000000000000, rk: 1, then: { rd: 0x7fffffffffffffff } }

  - name: addi.w
    description: Add an immediate to a word.
    format: 2R_si12
    opcode: 0x02800000
    does: rd = sext(rj[31:0] + sext(si12))
    examples:
      - { rj: 0x7fffffff, si12: 1, then: { rd: 0xffffffff80000000 } }
      - { rj: 0x100000000, si12: -2048, then: { rd: 0xfffffffffffff800 } }

  - name: addi.d
    description: Add an immediate to a doubleword.
    format: 2R_si12
    opcode: 0x02c00000
    does: rd = rj + sext(si12)
    examples:
      - { rj: 0x100000000, si12: -1, then: { rd: 0xffffffff } }
      - { rd: zero, rj: 1, si12: 1, then: {} }

  - name: addu16i.d
    description: Add an immediate shifted left by 16.
    format: 2R_si16
    opcode: 0x10000000
    does: rd = rj + (sext(si16) << 16)
    examples:
      - { rj: 1, si16: -0x8000, then: { rd: 0xffffffff80000001 } }
      - { rj: 0x80010000, si16: 0x7fff, then: { rd: 0x100000000 } }

  - name: alsl.w
    description: Shift and add words.
    format: 3R_scale
    opcode: 0x00040000
    does: rd = sext((rj[31:0] << scale) + rk[31:0])
    examples:
      - { rj: 0x18000000, rk: 1, scale: 4, then: { rd: 0xffffffff80000001 } }
      - { rj: 0x0123456789abcdef, rk: -1, scale: 1, then: { rd: 0x13579bdd } }

  - name: alsl.wu
    description: Shift and add words, zero-extending the sum.
    format: 3R_scale
    opcode: 0x00060000
    does: rd = zext((rj[31:0] << scale) + rk[31:0])
    examples:
      - { rj: 0x18000000, rk: 1, scale: 4, then: { rd: 0x80000001 } }
      - { rj: 0x0123456789abcdef, rk: -1, scale: 1, then: { rd: 0x13579bdd } }

  - name: alsl.d
    description: Shift and add doublewords.
    format: 3R_scale
    opcode: 0x002c0000
    does: rd = (rj << scale) + rk
    examples:
      - { rj: 0x18000000, rk: 1, scale: 4, then: { rd: 0x180000001 } }
      - { rj: 0x0123456789abcdef, rk: -1, scale: 1, then: { rd: 0x2468acf13579bdd } }

  - name: lu12i.w
    description: Load an immediate into bits 31:12.
    format: 1R_si20
    opcode: 0x14000000
    does: rd = sext(si20) << 12
    examples:
      - { si20: 0x7ffff, then: { rd: 0x7ffff000 } }
      - { si20: -0x80000, then: { rd: 0xffffffff80000000 } }

  - name: lu32i.d
    description: Replace bits 63:32 with an immediate.
    format: 1R_si20
    opcode: 0x16000000
    does: rd = cat(sext(si20, 32), rd[31:0])
    examples:
      - { rd: 0x0123456789abcdef, si20: -0x80000, then: { rd: 0xfff8000089abcdef } }

  - name: lu52i.d
    description: Replace bits 63:52 with an immediate.
    format: 2R_si12
    opcode: 0x03000000
    does: rd = cat(si12, rj[51:0])
    examples:
      - { rj: 0x0123456789abcdef, si12: -2048, then: { rd: 0x8003456789abcdef } }

  - name: slt
    description: Set if less than, signed.
    format: 3R
    opcode: 0x00120000
    does: rd = zext(signed(rj) < signed(rk))
    examples:
      - { rj: -1, rk: 0, then: { rd: 1 } }
      - { rj: 0xffffffff, rk: 0x100000000, then: { rd: 1 } }
      - { rj: 5, rk: 5, then: { rd: 0 } }

  - name: sltu
    description: Set if less than, unsigned.
    format: 3R
    opcode: 0x00128000
    does: rd = zext(rj < rk)
    examples:
      - { rj: -1, rk: 0, then: { rd: 0 } }
      - { rj: 0xffffffff, rk: 0x100000000, then: { rd: 1 } }
      - { rj: 5, rk: 5, then: { rd: 0 } }

  - name: slti
    description: Set if less than an immediate, signed.
    format: 2R_si12
    opcode: 0x02000000
    does: rd = zext(signed(rj) < signed(sext(si12)))
    examples:
      - { rj: 0x1000, si12: -1, then: { rd: 0 } }
      - { rj: -2, si12: -1, then: { rd: 1 } }

  - name: sltui
    description: Set if less than a sign-extended immediate, unsigned.
    format: 2R_si12
    opcode: 0x02400000
    does: rd = zext(rj < sext(si12))
    examples:
      - { rj: 0x1000, si12: -1, then: { rd: 1 } }
      - { rj: -2, si12: -1, then: { rd: 1 } }

  - name: pcaddi
    description: Add an immediate shifted left by 2 to the PC.
    format: 1R_si20
    opcode: 0x18000000
    does: rd = pc + (sext(si20) << 2)
    examples:
      - { si20: -1, then: { rd: 0xfffc } }

  - name: pcaddu12i
    description: Add an immediate shifted left by 12 to the PC.
    format: 1R_si20
    opcode: 0x1c000000
    does: rd = pc + (sext(si20) << 12)
    examples:
      - { si20: -0x80000, then: { rd: 0xffffffff80010000 } }

  - name: pcaddu18i
    description: Add an immediate shifted left by 18 to the PC.
    format: 1R_si20
    opcode: 0x1e000000
    does: rd = pc + (sext(si20) << 18)
    examples:
      - { si20: 0x7ffff, then: { rd: 0x1ffffd0000 } }

  - name: pcalau12i
    description: Address of a 4 KiB page relative to that of the PC.
    format: 1R_si20
    opcode: 0x1a000000
    does: rd = (pc & ~0xfff) + (sext(si20) << 12)
    examples:
      - { si20: -1, then: { rd: 0xf000 } }

  - name: and
    description: Bitwise AND.
    format: 3R
    opcode: 0x00148000
    does: rd = rj & rk
    examples:
      - { rj: 0xc00000000000000c, rk: 0xa00000000000000a, then: { rd: 0x8000000000000008 } }

  - name: or
    description: Bitwise OR.
    format: 3R
    opcode: 0x00150000
    does: rd = rj | rk
    examples:
      - { rj: 0xc00000000000000c, rk: 0xa00000000000000a, then: { rd: 0xe00000000000000e } }

  - name: nor
    description: Bitwise NOR.
    format: 3R
    opcode: 0x00140000
    does: rd = ~(rj | rk)
    examples:
      - { rj: 0xc00000000000000c, rk: 0xa00000000000000a, then: { rd: 0x1ffffffffffffff1 } }

  - name: xor
    description: Bitwise exclusive OR.
    format: 3R
    opcode: 0x00158000
    does: rd = rj ^ rk
    examples:
      - { rj: 0xc00000000000000c, rk: 0xa00000000000000a, then: { rd: 0x6000000000000006 } }

  - name: andn
    description: Bitwise AND with a complement.
    format: 3R
    opcode: 0x00168000
    does: rd = rj & ~rk
    examples:
      - { rj: 0xc00000000000000c, rk: 0xa00000000000000a, then: { rd: 0x4000000000000004 } }

  - name: orn
    description: Bitwise OR with a complement.
    format: 3R
    opcode: 0x00160000
    does: rd = rj | ~rk
    examples:
      - { rj: 0xc00000000000000c, rk: 0xa00000000000000a, then: { rd: 0xdffffffffffffffd } }

  - name: andi
    description: Bitwise AND with an immediate.
    format: 2R_ui12
    opcode: 0x03400000
    does: rd = rj & zext(ui12)
    examples:
      - { rj: 0x0123456789abcdef, ui12: 0xf0f, then: { rd: 0xd0f } }

  - name: ori
    description: Bitwise OR with an immediate.
    format: 2R_ui12
    opcode: 0x03800000
    does: rd = rj | zext(ui12)
    examples:
      - { rj: 0x0123456789abcdef, ui12: 0xf0f, then: { rd: 0x123456789abcfef } }

  - name: xori
    description: Bitwise exclusive OR with an immediate.
    format: 2R_ui12
    opcode: 0x03c00000
    does: rd = rj ^ zext(ui12)
    examples:
      - { rj: 0x0123456789abcdef, ui12: 0xf0f, then: { rd: 0x123456789abc2e0 } }
