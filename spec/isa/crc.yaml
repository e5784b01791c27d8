# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

extensions:
  - { name: crc, description: CRC-32 and CRC-32C checksums. }

constants:
  - { name: IEEE_802_3, value: 0xedb88320, description: The reflected polynomial of CRC-32. }
  - { name: CASTAGNOLI, value: 0x82f63b78, description: The reflected polynomial of CRC-32C. }

procedures:
  - name: checksum
    description: Feeds the low bits of a message into a checksum, least significant first.
    params: { sum: u32, message: u64, bits: u16, polynomial: u32 }
    returns: u32
    does: |
      let rest = zext(sum) ^ message
      for bit in 0..bits { rest = (rest >> 1) ^ zext(sext(rest[0], 32) & polynomial) }
      return rest[31:0]

instructions:
  - name: crc.w.b.w
    description: CRC-32 of a byte.
    format: 3R
    opcode: 0x00240000
    extension: crc
    does: rd = sext(checksum(rk[31:0], zext(rj[7:0]), 8, IEEE_802_3))
    examples:
      - { rj: 0x0123456789abcdef, rk: -1, then: { rd: 0x1d48ef9b } }
      - { rj: 0x80, rk: 0, then: { rd: 0xffffffffedb88320 } }

  - name: crc.w.h.w
    description: CRC-32 of a halfword.
    format: 3R
    opcode: 0x00248000
    extension: crc
    does: rd = sext(checksum(rk[31:0], zext(rj[15:0]), 16, IEEE_802_3))
    examples:
      - { rj: 0x0123456789abcdef, rk: -1, then: { rd: 0xffffffff8215bc2e } }
      - { rj: 0x80, rk: 0, then: { rd: 0x3b83984b } }

  - name: crc.w.w.w
    description: CRC-32 of a word.
    format: 3R
    opcode: 0x00250000
    extension: crc
    does: rd = sext(checksum(rk[31:0], zext(rj[31:0]), 32, IEEE_802_3))
    examples:
      - { rj: 0x0123456789abcdef, rk: -1, then: { rd: 0x10472a38 } }
      - { rj: 0x80, rk: 0, then: { rd: 0xffffffffed59b63b } }

  - name: crc.w.d.w
    description: CRC-32 of a doubleword.
    format: 3R
    opcode: 0x00258000
    extension: crc
    does: rd = sext(checksum(rk[31:0], rj, 64, IEEE_802_3))
    examples:
      - { rj: 0x0123456789abcdef, rk: -1, then: { rd: 0xffffffffbbc41db8 } }
      - { rj: 0x80, rk: 0, then: { rd: 0x533b85da } }

  - name: crcc.w.b.w
    description: CRC-32C of a byte.
    format: 3R
    opcode: 0x00260000
    extension: crc
    does: rd = sext(checksum(rk[31:0], zext(rj[7:0]), 8, CASTAGNOLI))
    examples:
      - { rj: 0x0123456789abcdef, rk: -1, then: { rd: 0x10a13890 } }
      - { rj: 0x80, rk: 0, then: { rd: 0xffffffff82f63b78 } }

  - name: crcc.w.h.w
    description: CRC-32C of a halfword.
    format: 3R
    opcode: 0x00268000
    extension: crc
    does: rd = sext(checksum(rk[31:0], zext(rj[15:0]), 16, CASTAGNOLI))
    examples:
      - { rj: 0x0123456789abcdef, rk: -1, then: { rd: 0xffffffffee1d3738 } }
      - { rj: 0x80, rk: 0, then: { rd: 0xfffffffffbc3faf9 } }

  - name: crcc.w.w.w
    description: CRC-32C of a word.
    format: 3R
    opcode: 0x00270000
    extension: crc
    does: rd = sext(checksum(rk[31:0], zext(rj[31:0]), 32, CASTAGNOLI))
    examples:
      - { rj: 0x0123456789abcdef, rk: -1, then: { rd: 0xffffffffee8c8012 } }
      - { rj: 0x80, rk: 0, then: { rd: 0x52a0c93f } }

  - name: crcc.w.d.w
    description: CRC-32C of a doubleword.
    format: 3R
    opcode: 0x00278000
    extension: crc
    does: rd = sext(checksum(rk[31:0], rj, 64, CASTAGNOLI))
    examples:
      - { rj: 0x0123456789abcdef, rk: -1, then: { rd: 0xffffffff9a4f27dc } }
      - { rj: 0x80, rk: 0, then: { rd: 0x34019664 } }
