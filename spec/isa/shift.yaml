# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

instructions:
  - name: sll.w
    description: Shift a word left.
    format: 3R
    opcode: 0x00170000
    does: rd = sext(rj[31:0] << rk[4:0])
    examples:
      - { rj: 0x188000001, rk: 4, then: { rd: 0xffffffff80000010 } }
      - { rj: 0x80000001, rk: 32, then: { rd: 0xffffffff80000001 } }

  - name: srl.w
    description: Shift a word right, filling with zeros.
    format: 3R
    opcode: 0x00178000
    does: rd = sext(rj[31:0] >> rk[4:0])
    examples:
      - { rj: 0x188000001, rk: 4, then: { rd: 0x8800000 } }
      - { rj: 0x80000001, rk: 32, then: { rd: 0xffffffff80000001 } }

  - name: sra.w
    description: Shift a word right, filling with its sign.
    format: 3R
    opcode: 0x00180000
    does: rd = sext(signed(rj[31:0]) >> rk[4:0])
    examples:
      - { rj: 0x188000001, rk: 4, then: { rd: 0xfffffffff8800000 } }
      - { rj: 0x80000001, rk: 32, then: { rd: 0xffffffff80000001 } }

  - name: rotr.w
    description: Rotate a word right.
    format: 3R
    opcode: 0x001b0000
    does: rd = sext(rotr(rj[31:0], rk[4:0]))
    examples:
      - { rj: 0x188000001, rk: 4, then: { rd: 0x18800000 } }
      - { rj: 0x80000001, rk: 32, then: { rd: 0xffffffff80000001 } }

  - name: slli.w
    description: Shift a word left by an immediate.
    format: 2R_ui5
    opcode: 0x00408000
    does: rd = sext(rj[31:0] << ui5)
    examples:
      - { rj: 0x180000001, ui5: 31, then: { rd: 0xffffffff80000000 } }
      - { rj: 0x80000000, ui5: 0, then: { rd: 0xffffffff80000000 } }

  - name: srli.w
    description: Shift a word right, filling with zeros, by an immediate.
    format: 2R_ui5
    opcode: 0x00448000
    does: rd = sext(rj[31:0] >> ui5)
    examples:
      - { rj: 0x180000001, ui5: 31, then: { rd: 1 } }
      - { rj: 0x80000000, ui5: 0, then: { rd: 0xffffffff80000000 } }

  - name: srai.w
    description: Shift a word right, filling with its sign, by an immediate.
    format: 2R_ui5
    opcode: 0x00488000
    does: rd = sext(signed(rj[31:0]) >> ui5)
    examples:
      - { rj: 0x180000001, ui5: 31, then: { rd: -1 } }
      - { rj: 0x80000000, ui5: 0, then: { rd: 0xffffffff80000000 } }

  - name: rotri.w
    description: Rotate a word right by an immediate.
    format: 2R_ui5
    opcode: 0x004c8000
    does: rd = sext(rotr(rj[31:0], ui5))
    examples:
      - { rj: 0x180000001, ui5: 31, then: { rd: 3 } }
      - { rj: 0x80000000, ui5: 0, then: { rd: 0xffffffff80000000 } }

  - name: sll.d
    description: Shift a doubleword left.
    format: 3R
    opcode: 0x00188000
    does: rd = rj << rk[5:0]
    examples:
      - { rj: 0x8000000000000011, rk: 36, then: { rd: 0x11000000000 } }
      - { rj: 0x0123456789abcdef, rk: 68, then: { rd: 0x123456789abcdef0 } }

  - name: srl.d
    description: Shift a doubleword right, filling with zeros.
    format: 3R
    opcode: 0x00190000
    does: rd = rj >> rk[5:0]
    examples:
      - { rj: 0x8000000000000011, rk: 36, then: { rd: 0x8000000 } }
      - { rj: 0x0123456789abcdef, rk: 68, then: { rd: 0x123456789abcde } }

  - name: sra.d
    description: Shift a doubleword right, filling with its sign.
    format: 3R
    opcode: 0x00198000
    does: rd = signed(rj) >> rk[5:0]
    examples:
      - { rj: 0x8000000000000011, rk: 36, then: { rd: 0xfffffffff8000000 } }
      - { rj: 0x0123456789abcdef, rk: 68, then: { rd: 0x123456789abcde } }

  - name: rotr.d
    description: Rotate a doubleword right.
    format: 3R
    opcode: 0x001b8000
    does: rd = rotr(rj, rk[5:0])
    examples:
      - { rj: 0x8000000000000011, rk: 36, then: { rd: 0x118000000 } }
      - { rj: 0x0123456789abcdef, rk: 68, then: { rd: 0xf0123456789abcde } }

  - name: slli.d
    description: Shift a doubleword left by an immediate.
    format: 2R_ui6
    opcode: 0x00410000
    does: rd = rj << ui6
    examples:
      - { rj: 0xfedcba9876543210, ui6: 32, then: { rd: 0x7654321000000000 } }
      - { rj: 0x8000000000000001, ui6: 63, then: { rd: 0x8000000000000000 } }

  - name: srli.d
    description: Shift a doubleword right, filling with zeros, by an immediate.
    format: 2R_ui6
    opcode: 0x00450000
    does: rd = rj >> ui6
    examples:
      - { rj: 0xfedcba9876543210, ui6: 32, then: { rd: 0xfedcba98 } }
      - { rj: 0x8000000000000001, ui6: 63, then: { rd: 1 } }

  - name: srai.d
    description: Shift a doubleword right, filling with its sign, by an immediate.
    format: 2R_ui6
    opcode: 0x00490000
    does: rd = signed(rj) >> ui6
    examples:
      - { rj: 0xfedcba9876543210, ui6: 32, then: { rd: 0xfffffffffedcba98 } }
      - { rj: 0x8000000000000001, ui6: 63, then: { rd: -1 } }

  - name: rotri.d
    description: Rotate a doubleword right by an immediate.
    format: 2R_ui6
    opcode: 0x004d0000
    does: rd = rotr(rj, ui6)
    examples:
      - { rj: 0xfedcba9876543210, ui6: 32, then: { rd: 0x76543210fedcba98 } }
      - { rj: 0x8000000000000001, ui6: 63, then: { rd: 3 } }
