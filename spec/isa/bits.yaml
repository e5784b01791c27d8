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

  - name: ext.w.h
    description: Sign-extend a halfword.
    format: 2R
    opcode: 0x00005800
    does: rd = sext(rj[15:0])

  - name: clo.w
    description: Count the leading ones of a word.
    format: 2R
    opcode: 0x00001000
    does: rd = zext(clz(~rj[31:0]))

  - name: clz.w
    description: Count the leading zeros of a word.
    format: 2R
    opcode: 0x00001400
    does: rd = zext(clz(rj[31:0]))

  - name: cto.w
    description: Count the trailing ones of a word.
    format: 2R
    opcode: 0x00001800
    does: rd = zext(ctz(~rj[31:0]))

  - name: ctz.w
    description: Count the trailing zeros of a word.
    format: 2R
    opcode: 0x00001c00
    does: rd = zext(ctz(rj[31:0]))

  - name: clo.d
    description: Count the leading ones of a doubleword.
    format: 2R
    opcode: 0x00002000
    does: rd = clz(~rj)

  - name: clz.d
    description: Count the leading zeros of a doubleword.
    format: 2R
    opcode: 0x00002400
    does: rd = clz(rj)

  - name: cto.d
    description: Count the trailing ones of a doubleword.
    format: 2R
    opcode: 0x00002800
    does: rd = ctz(~rj)

  - name: ctz.d
    description: Count the trailing zeros of a doubleword.
    format: 2R
    opcode: 0x00002c00
    does: rd = ctz(rj)

  - name: bytepick.w
    description: Take four adjacent bytes from a pair of words.
    format: 3R_sa2
    opcode: 0x00080000
    does: rd = sext((cat(rk[31:0], rj[31:0]) << (zext(sa2, 5) << 3))[63:32])

  - name: bytepick.d
    description: Take eight adjacent bytes from a pair of doublewords.
    format: 3R_sa3
    opcode: 0x000c0000
    does: |
      let distance = zext(sa3, 6) << 3
      rd = (rk << distance) | ((rj >> 1) >> (63 - distance))

  - name: revb.2h
    description: Reverse the bytes in each of two halfwords.
    format: 2R
    opcode: 0x00003000
    does: rd = sext(swap_bytes(rj)[31:0])

  - name: revb.4h
    description: Reverse the bytes in each of four halfwords.
    format: 2R
    opcode: 0x00003400
    does: rd = swap_bytes(rj)

  - name: revb.2w
    description: Reverse the bytes in each of two words.
    format: 2R
    opcode: 0x00003800
    does: rd = swap_halfwords(swap_bytes(rj))

  - name: revb.d
    description: Reverse the bytes of a doubleword.
    format: 2R
    opcode: 0x00003c00
    does: rd = rotr(swap_halfwords(swap_bytes(rj)), 32)

  - name: revh.2w
    description: Reverse the halfwords in each of two words.
    format: 2R
    opcode: 0x00004000
    does: rd = swap_halfwords(rj)

  - name: revh.d
    description: Reverse the halfwords of a doubleword.
    format: 2R
    opcode: 0x00004400
    does: rd = rotr(swap_halfwords(rj), 32)

  - name: bitrev.4b
    description: Reverse the bits in each of four bytes.
    format: 2R
    opcode: 0x00004800
    does: rd = sext(mirror_bytes(rj)[31:0])

  - name: bitrev.8b
    description: Reverse the bits in each of eight bytes.
    format: 2R
    opcode: 0x00004c00
    does: rd = mirror_bytes(rj)

  - name: bitrev.w
    description: Reverse the bits of a word.
    format: 2R
    opcode: 0x00005000
    does: rd = sext(swap_halfwords(swap_bytes(mirror_bytes(rj)))[31:0])

  - name: bitrev.d
    description: Reverse the bits of a doubleword.
    format: 2R
    opcode: 0x00005400
    does: rd = rotr(swap_halfwords(swap_bytes(mirror_bytes(rj))), 32)

  - name: bstrins.w
    description: Insert a bit field into a word.
    format: 2R_field_w
    opcode: 0x00600000
    does: |
      if msbw < lsbw { raise INE }
      let mask: u32 = (~0 >> (31 - msbw)) & (~0 << lsbw)
      rd = sext((rd[31:0] & ~mask) | ((rj[31:0] << lsbw) & mask))

  - name: bstrpick.w
    description: Extract a bit field from a word.
    format: 2R_field_w
    opcode: 0x00608000
    does: |
      if msbw < lsbw { raise INE }
      rd = sext((rj[31:0] & (~0 >> (31 - msbw))) >> lsbw)

  - name: bstrins.d
    description: Insert a bit field into a doubleword.
    format: 2R_field_d
    opcode: 0x00800000
    does: |
      if msbd < lsbd { raise INE }
      let mask: u64 = (~0 >> (63 - msbd)) & (~0 << lsbd)
      rd = (rd & ~mask) | ((rj << lsbd) & mask)

  - name: bstrpick.d
    description: Extract a bit field from a doubleword.
    format: 2R_field_d
    opcode: 0x00c00000
    does: |
      if msbd < lsbd { raise INE }
      rd = (rj & (~0 >> (63 - msbd))) >> lsbd

  - name: maskeqz
    description: Zero if the condition is zero.
    format: 3R
    opcode: 0x00130000
    does: rd = if rk == 0 then 0 else rj

  - name: masknez
    description: Zero if the condition is not zero.
    format: 3R
    opcode: 0x00138000
    does: rd = if rk != 0 then 0 else rj
