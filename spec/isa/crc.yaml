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

  - name: crc.w.h.w
    description: CRC-32 of a halfword.
    format: 3R
    opcode: 0x00248000
    extension: crc
    does: rd = sext(checksum(rk[31:0], zext(rj[15:0]), 16, IEEE_802_3))

  - name: crc.w.w.w
    description: CRC-32 of a word.
    format: 3R
    opcode: 0x00250000
    extension: crc
    does: rd = sext(checksum(rk[31:0], zext(rj[31:0]), 32, IEEE_802_3))

  - name: crc.w.d.w
    description: CRC-32 of a doubleword.
    format: 3R
    opcode: 0x00258000
    extension: crc
    does: rd = sext(checksum(rk[31:0], rj, 64, IEEE_802_3))

  - name: crcc.w.b.w
    description: CRC-32C of a byte.
    format: 3R
    opcode: 0x00260000
    extension: crc
    does: rd = sext(checksum(rk[31:0], zext(rj[7:0]), 8, CASTAGNOLI))

  - name: crcc.w.h.w
    description: CRC-32C of a halfword.
    format: 3R
    opcode: 0x00268000
    extension: crc
    does: rd = sext(checksum(rk[31:0], zext(rj[15:0]), 16, CASTAGNOLI))

  - name: crcc.w.w.w
    description: CRC-32C of a word.
    format: 3R
    opcode: 0x00270000
    extension: crc
    does: rd = sext(checksum(rk[31:0], zext(rj[31:0]), 32, CASTAGNOLI))

  - name: crcc.w.d.w
    description: CRC-32C of a doubleword.
    format: 3R
    opcode: 0x00278000
    extension: crc
    does: rd = sext(checksum(rk[31:0], rj, 64, CASTAGNOLI))
