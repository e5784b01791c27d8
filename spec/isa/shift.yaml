# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

instructions:
  - name: sll.w
    description: Shift a word left.
    format: 3R
    opcode: 0x00170000
    does: rd = sext(rj[31:0] << rk[4:0])

  - name: srl.w
    description: Shift a word right, filling with zeros.
    format: 3R
    opcode: 0x00178000
    does: rd = sext(rj[31:0] >> rk[4:0])

  - name: sra.w
    description: Shift a word right, filling with its sign.
    format: 3R
    opcode: 0x00180000
    does: rd = sext(signed(rj[31:0]) >> rk[4:0])

  - name: rotr.w
    description: Rotate a word right.
    format: 3R
    opcode: 0x001b0000
    does: rd = sext(rotr(rj[31:0], rk[4:0]))

  - name: slli.w
    description: Shift a word left by an immediate.
    format: 2R_ui5
    opcode: 0x00408000
    does: rd = sext(rj[31:0] << ui5)

  - name: srli.w
    description: Shift a word right, filling with zeros, by an immediate.
    format: 2R_ui5
    opcode: 0x00448000
    does: rd = sext(rj[31:0] >> ui5)

  - name: srai.w
    description: Shift a word right, filling with its sign, by an immediate.
    format: 2R_ui5
    opcode: 0x00488000
    does: rd = sext(signed(rj[31:0]) >> ui5)

  - name: rotri.w
    description: Rotate a word right by an immediate.
    format: 2R_ui5
    opcode: 0x004c8000
    does: rd = sext(rotr(rj[31:0], ui5))

  - name: sll.d
    description: Shift a doubleword left.
    format: 3R
    opcode: 0x00188000
    does: rd = rj << rk[5:0]

  - name: srl.d
    description: Shift a doubleword right, filling with zeros.
    format: 3R
    opcode: 0x00190000
    does: rd = rj >> rk[5:0]

  - name: sra.d
    description: Shift a doubleword right, filling with its sign.
    format: 3R
    opcode: 0x00198000
    does: rd = signed(rj) >> rk[5:0]

  - name: rotr.d
    description: Rotate a doubleword right.
    format: 3R
    opcode: 0x001b8000
    does: rd = rotr(rj, rk[5:0])

  - name: slli.d
    description: Shift a doubleword left by an immediate.
    format: 2R_ui6
    opcode: 0x00410000
    does: rd = rj << ui6

  - name: srli.d
    description: Shift a doubleword right, filling with zeros, by an immediate.
    format: 2R_ui6
    opcode: 0x00450000
    does: rd = rj >> ui6

  - name: srai.d
    description: Shift a doubleword right, filling with its sign, by an immediate.
    format: 2R_ui6
    opcode: 0x00490000
    does: rd = signed(rj) >> ui6

  - name: rotri.d
    description: Rotate a doubleword right by an immediate.
    format: 2R_ui6
    opcode: 0x004d0000
    does: rd = rotr(rj, ui6)
