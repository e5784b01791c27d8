# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

procedures:
  - name: swap
    description: Exchanges the bits under a mask with those a distance above them.
    params: { value: u64, mask: u64, distance: u6 }
    returns: u64
    does: return ((value & mask) << distance) | ((value >> distance) & mask)

  - { name: swap_bytes, params: { value: u64 }, returns: u64, does: "return swap(value, 0x00ff00ff00ff00ff, 8)" }
  - { name: swap_halfwords, params: { value: u64 }, returns: u64, does: "return swap(value, 0x0000ffff0000ffff, 16)" }

  - name: mirror_bytes
    description: Reverses the bits within each byte.
    params: { value: u64 }
    returns: u64
    does: return swap(swap(swap(value, 0x5555555555555555, 1), 0x3333333333333333, 2), 0x0f0f0f0f0f0f0f0f, 4)

instructions:
  - name: ext.w.b
    description: Sign-extend a byte.
    format: 2R
    opcode: 0x00005c00
    does: rd = sext(rj[7:0])
    examples:
      - { rj: 0x180, then: { rd: 0xffffffffffffff80 } }
      - { rj: 0xff7f, then: { rd: 0x7f } }

  - name: ext.w.h
    description: Sign-extend a halfword.
    format: 2R
    opcode: 0x00005800
    does: rd = sext(rj[15:0])
    examples:
      - { rj: 0x18000, then: { rd: 0xffffffffffff8000 } }
      - { rj: 0xff7fff, then: { rd: 0x7fff } }

  - name: clo.w
    description: Count the leading ones of a word.
    format: 2R
    opcode: 0x00001000
    does: rd = zext(clz(~rj[31:0]))
    examples:
      - { rj: 0xfff00000f0000000, then: { rd: 4 } }
      - { rj: -1, then: { rd: 0x20 } }

  - name: clz.w
    description: Count the leading zeros of a word.
    format: 2R
    opcode: 0x00001400
    does: rd = zext(clz(rj[31:0]))
    examples:
      - { rj: 0x100000100, then: { rd: 0x17 } }
      - { rj: 0, then: { rd: 0x20 } }

  - name: cto.w
    description: Count the trailing ones of a word.
    format: 2R
    opcode: 0x00001800
    does: rd = zext(ctz(~rj[31:0]))
    examples:
      - { rj: 0x1ffffffff, then: { rd: 0x20 } }
      - { rj: 0x17, then: { rd: 3 } }

  - name: ctz.w
    description: Count the trailing zeros of a word.
    format: 2R
    opcode: 0x00001c00
    does: rd = zext(ctz(rj[31:0]))
    examples:
      - { rj: 0x200000000, then: { rd: 0x20 } }
      - { rj: 0, then: { rd: 0x20 } }

  - name: clo.d
    description: Count the leading ones of a doubleword.
    format: 2R
    opcode: 0x00002000
    does: rd = clz(~rj)
    examples:
      - { rj: 0xfff00000f0000000, then: { rd: 0xc } }
      - { rj: -1, then: { rd: 0x40 } }

  - name: clz.d
    description: Count the leading zeros of a doubleword.
    format: 2R
    opcode: 0x00002400
    does: rd = clz(rj)
    examples:
      - { rj: 0x100000100, then: { rd: 0x1f } }
      - { rj: 0, then: { rd: 0x40 } }

  - name: cto.d
    description: Count the trailing ones of a doubleword.
    format: 2R
    opcode: 0x00002800
    does: rd = ctz(~rj)
    examples:
      - { rj: 0x1ffffffff, then: { rd: 0x21 } }
      - { rj: 0x17, then: { rd: 3 } }

  - name: ctz.d
    description: Count the trailing zeros of a doubleword.
    format: 2R
    opcode: 0x00002c00
    does: rd = ctz(rj)
    examples:
      - { rj: 0x200000000, then: { rd: 0x21 } }
      - { rj: 0, then: { rd: 0x40 } }

  - name: bytepick.w
    description: Take four adjacent bytes from a pair of words.
    format: 3R_sa2
    opcode: 0x00080000
    does: rd = sext((cat(rk[31:0], rj[31:0]) << (zext(sa2, 5) << 3))[63:32])
    examples:
      - { rj: 0x0123456789abcdef, rk: 0x11a23344, sa2: 1, then: { rd: 0xffffffffa2334489 } }
      - { rj: 0x0123456789abcdef, rk: 0x81223344, sa2: 0, then: { rd: 0xffffffff81223344 } }

  - name: bytepick.d
    description: Take eight adjacent bytes from a pair of doublewords.
    format: 3R_sa3
    opcode: 0x000c0000
    does: |
      let distance = zext(sa3, 6) << 3
      rd = (rk << distance) | ((rj >> 1) >> (63 - distance))
    examples:
      - { rj: 0x0123456789abcdef, rk: 0xfedcba9876543210, sa3: 3, then: { rd: 0x9876543210012345 } }
      - { rj: 0x0123456789abcdef, rk: 0xfedcba9876543210, sa3: 0, then: { rd: 0xfedcba9876543210 } }

  - name: revb.2h
    description: Reverse the bytes in each of two halfwords.
    format: 2R
    opcode: 0x00003000
    does: rd = sext(swap_bytes(rj)[31:0])
    examples:
      - { rj: 0x0123456789abcdef, then: { rd: 0xffffffffab89efcd } }

  - name: revb.4h
    description: Reverse the bytes in each of four halfwords.
    format: 2R
    opcode: 0x00003400
    does: rd = swap_bytes(rj)
    examples:
      - { rj: 0x0123456789abcdef, then: { rd: 0x23016745ab89efcd } }

  - name: revb.2w
    description: Reverse the bytes in each of two words.
    format: 2R
    opcode: 0x00003800
    does: rd = swap_halfwords(swap_bytes(rj))
    examples:
      - { rj: 0x0123456789abcdef, then: { rd: 0x67452301efcdab89 } }

  - name: revb.d
    description: Reverse the bytes of a doubleword.
    format: 2R
    opcode: 0x00003c00
    does: rd = rotr(swap_halfwords(swap_bytes(rj)), 32)
    examples:
      - { rj: 0x0123456789abcdef, then: { rd: 0xefcdab8967452301 } }

  - name: revh.2w
    description: Reverse the halfwords in each of two words.
    format: 2R
    opcode: 0x00004000
    does: rd = swap_halfwords(rj)
    examples:
      - { rj: 0x0123456789abcdef, then: { rd: 0x45670123cdef89ab } }

  - name: revh.d
    description: Reverse the halfwords of a doubleword.
    format: 2R
    opcode: 0x00004400
    does: rd = rotr(swap_halfwords(rj), 32)
    examples:
      - { rj: 0x0123456789abcdef, then: { rd: 0xcdef89ab45670123 } }

  - name: bitrev.4b
    description: Reverse the bits in each of four bytes.
    format: 2R
    opcode: 0x00004800
    does: rd = sext(mirror_bytes(rj)[31:0])
    examples:
      - { rj: 0x0123456789abcdef, then: { rd: 0xffffffff91d5b3f7 } }

  - name: bitrev.8b
    description: Reverse the bits in each of eight bytes.
    format: 2R
    opcode: 0x00004c00
    does: rd = mirror_bytes(rj)
    examples:
      - { rj: 0x0123456789abcdef, then: { rd: 0x80c4a2e691d5b3f7 } }

  - name: bitrev.w
    description: Reverse the bits of a word.
    format: 2R
    opcode: 0x00005000
    does: rd = sext(swap_halfwords(swap_bytes(mirror_bytes(rj)))[31:0])
    examples:
      - { rj: 0x0123456789abcdef, then: { rd: 0xfffffffff7b3d591 } }

  - name: bitrev.d
    description: Reverse the bits of a doubleword.
    format: 2R
    opcode: 0x00005400
    does: rd = rotr(swap_halfwords(swap_bytes(mirror_bytes(rj))), 32)
    examples:
      - { rj: 0x0123456789abcdef, then: { rd: 0xf7b3d591e6a2c480 } }

  - name: bstrins.w
    description: Insert a bit field into a word.
    format: 2R_field_w
    opcode: 0x00600000
    does: |
      if msbw < lsbw { raise INE }
      let mask: u32 = (~0 >> (31 - msbw)) & (~0 << lsbw)
      rd = sext((rd[31:0] & ~mask) | ((rj[31:0] << lsbw) & mask))
    examples:
      - { rd: 0xfedcba9876543210, rj: 0x1a, msbw: 31, lsbw: 28, then: { rd: 0xffffffffa6543210 } }
      - { msbw: 3, lsbw: 4, then: { raises: INE } }

  - name: bstrpick.w
    description: Extract a bit field from a word.
    format: 2R_field_w
    opcode: 0x00608000
    does: |
      if msbw < lsbw { raise INE }
      rd = sext((rj[31:0] & (~0 >> (31 - msbw))) >> lsbw)
    examples:
      - { rj: 0x0123456789abcdef, msbw: 31, lsbw: 0, then: { rd: 0xffffffff89abcdef } }
      - { rj: 0x0123456789abcdef, msbw: 31, lsbw: 24, then: { rd: 0x89 } }
      - { msbw: 3, lsbw: 4, then: { raises: INE } }

  - name: bstrins.d
    description: Insert a bit field into a doubleword.
    format: 2R_field_d
    opcode: 0x00800000
    does: |
      if msbd < lsbd { raise INE }
      let mask: u64 = (~0 >> (63 - msbd)) & (~0 << lsbd)
      rd = (rd & ~mask) | ((rj << lsbd) & mask)
    examples:
      - { rd: 0xfedcba9876543210, rj: 0x1ab, msbd: 35, lsbd: 28, then: { rd: 0xfedcba9ab6543210 } }
      - { rd: 0xfedcba9876543210, rj: 0x0123456789abcdef, msbd: 63, lsbd: 0, then: { rd: 0x123456789abcdef } }
      - { msbd: 3, lsbd: 4, then: { raises: INE } }

  - name: bstrpick.d
    description: Extract a bit field from a doubleword.
    format: 2R_field_d
    opcode: 0x00c00000
    does: |
      if msbd < lsbd { raise INE }
      rd = (rj & (~0 >> (63 - msbd))) >> lsbd
    examples:
      - { rj: 0x0123456789abcdef, msbd: 35, lsbd: 28, then: { rd: 0x78 } }
      - { rj: 0xfedcba9876543210, msbd: 63, lsbd: 63, then: { rd: 1 } }
      - { msbd: 3, lsbd: 4, then: { raises: INE } }

  - name: maskeqz
    description: Zero if the condition is zero.
    format: 3R
    opcode: 0x00130000
    does: rd = if rk == 0 then 0 else rj
    examples:
      - { rj: 7, rk: 0, then: { rd: 0 } }
      - { rj: 7, rk: 0x100000000, then: { rd: 7 } }

  - name: masknez
    description: Zero if the condition is not zero.
    format: 3R
    opcode: 0x00138000
    does: rd = if rk != 0 then 0 else rj
    examples:
      - { rj: 7, rk: 0, then: { rd: 7 } }
      - { rj: 7, rk: 0x100000000, then: { rd: 0 } }
