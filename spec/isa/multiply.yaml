# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

procedures:
  - name: high_product
    description: Bits 127:64 of an unsigned product.
    params: { a: u64, b: u64 }
    returns: u64
    does: |
      let lowest = zext(a[31:0]) * zext(b[31:0])
      let first = zext(a[63:32]) * zext(b[31:0]) + (lowest >> 32)
      let second = zext(a[31:0]) * zext(b[63:32]) + zext(first[31:0])
      return zext(a[63:32]) * zext(b[63:32]) + (first >> 32) + (second >> 32)

  # The manual allows any result for a zero divisor. Like QEMU, divide by one.
  - { name: divisor_w, params: { value: u32 }, returns: u32, does: return if value == 0 then 1 else value }
  - { name: divisor_d, params: { value: u64 }, returns: u64, does: return if value == 0 then 1 else value }

instructions:
  - name: mul.w
    description: Low word of a product.
    format: 3R
    opcode: 0x001c0000
    does: rd = sext(rj[31:0] * rk[31:0])
    examples:
      - { rj: 0xffffffff, rk: 0xfffffffd, then: { rd: 3 } }
      - { rj: 0x180000000, rk: 3, then: { rd: 0xffffffff80000000 } }

  - name: mulh.w
    description: High word of a signed product.
    format: 3R
    opcode: 0x001c8000
    does: rd = sext((sext(rj[31:0]) * sext(rk[31:0]))[63:32])
    examples:
      - { rj: 0xffffffff, rk: 0xfffffffd, then: { rd: 0 } }
      - { rj: 0x180000000, rk: 3, then: { rd: -2 } }

  - name: mulh.wu
    description: High word of an unsigned product.
    format: 3R
    opcode: 0x001d0000
    does: rd = sext((zext(rj[31:0]) * zext(rk[31:0]))[63:32])
    examples:
      - { rj: 0xffffffff, rk: 0xfffffffd, then: { rd: -4 } }
      - { rj: 0x180000000, rk: 3, then: { rd: 1 } }

  - name: mul.d
    description: Low doubleword of a product.
    format: 3R
    opcode: 0x001d8000
    does: rd = rj * rk
    examples:
      - { rj: -1, rk: -1, then: { rd: 1 } }
      - { rj: 0x0123456789abcdef, rk: 0xfedcba9876543210, then: { rd: 0x2236d88fe5618cf0 } }

  - name: mulh.d
    description: High doubleword of a signed product.
    format: 3R
    opcode: 0x001e0000
    does: rd = high_product(rj, rk) - ((signed(rj) >> 63) & rk) - ((signed(rk) >> 63) & rj)
    examples:
      - { rj: -1, rk: -1, then: { rd: 0 } }
      - { rj: 0x0123456789abcdef, rk: 0xfedcba9876543210, then: { rd: 0xfffeb49923cc0953 } }

  - name: mulh.du
    description: High doubleword of an unsigned product.
    format: 3R
    opcode: 0x001e8000
    does: rd = high_product(rj, rk)
    examples:
      - { rj: -1, rk: -1, then: { rd: -2 } }
      - { rj: 0x0123456789abcdef, rk: 0xfedcba9876543210, then: { rd: 0x121fa00ad77d742 } }

  - name: mulw.d.w
    description: Whole product of signed words.
    format: 3R
    opcode: 0x001f0000
    does: rd = sext(rj[31:0]) * sext(rk[31:0])
    examples:
      - { rj: 0xffffffff, rk: 0xfffffffd, then: { rd: 3 } }
      - { rj: 0x180000000, rk: 3, then: { rd: 0xfffffffe80000000 } }

  - name: mulw.d.wu
    description: Whole product of unsigned words.
    format: 3R
    opcode: 0x001f8000
    does: rd = zext(rj[31:0]) * zext(rk[31:0])
    examples:
      - { rj: 0xffffffff, rk: 0xfffffffd, then: { rd: 0xfffffffc00000003 } }
      - { rj: 0x180000000, rk: 3, then: { rd: 0x180000000 } }

  - name: div.w
    description: Quotient of signed words.
    format: 3R
    opcode: 0x00200000
    does: rd = sext(signed(rj[31:0]) / signed(divisor_w(rk[31:0])))
    examples:
      - { rj: -7, rk: 2, then: { rd: -3 } }
      - { rj: -0x80000000, rk: -1, then: { rd: 0xffffffff80000000 } }
      - { rj: 7, rk: 0, then: { rd: 7 } }

  - name: div.wu
    description: Quotient of unsigned words.
    format: 3R
    opcode: 0x00210000
    does: rd = sext(rj[31:0] / divisor_w(rk[31:0]))
    examples:
      - { rj: -7, rk: 2, then: { rd: 0x7ffffffc } }
      - { rj: -2, rk: -1, then: { rd: 0 } }
      - { rj: -7, rk: 0, then: { rd: -7 } }

  - name: div.d
    description: Quotient of signed doublewords.
    format: 3R
    opcode: 0x00220000
    does: rd = signed(rj) / signed(divisor_d(rk))
    examples:
      - { rj: -7, rk: 2, then: { rd: -3 } }
      - { rj: 0x8000000000000000, rk: -1, then: { rd: 0x8000000000000000 } }
      - { rj: 7, rk: 0, then: { rd: 7 } }

  - name: div.du
    description: Quotient of unsigned doublewords.
    format: 3R
    opcode: 0x00230000
    does: rd = rj / divisor_d(rk)
    examples:
      - { rj: -7, rk: 2, then: { rd: 0x7ffffffffffffffc } }
      - { rj: 7, rk: 0, then: { rd: 7 } }

  - name: mod.w
    description: Remainder of signed words.
    format: 3R
    opcode: 0x00208000
    does: rd = sext(signed(rj[31:0]) % signed(divisor_w(rk[31:0])))
    examples:
      - { rj: -7, rk: 2, then: { rd: -1 } }
      - { rj: -0x80000000, rk: -1, then: { rd: 0 } }
      - { rj: 7, rk: 0, then: { rd: 0 } }

  - name: mod.wu
    description: Remainder of unsigned words.
    format: 3R
    opcode: 0x00218000
    does: rd = sext(rj[31:0] % divisor_w(rk[31:0]))
    examples:
      - { rj: -7, rk: 2, then: { rd: 1 } }
      - { rj: -2, rk: -1, then: { rd: -2 } }
      - { rj: -7, rk: 0, then: { rd: 0 } }

  - name: mod.d
    description: Remainder of signed doublewords.
    format: 3R
    opcode: 0x00228000
    does: rd = signed(rj) % signed(divisor_d(rk))
    examples:
      - { rj: -7, rk: 2, then: { rd: -1 } }
      - { rj: 0x8000000000000000, rk: -1, then: { rd: 0 } }
      - { rj: 7, rk: 0, then: { rd: 0 } }

  - name: mod.du
    description: Remainder of unsigned doublewords.
    format: 3R
    opcode: 0x00238000
    does: rd = rj % divisor_d(rk)
    examples:
      - { rj: -7, rk: 2, then: { rd: 1 } }
      - { rj: 7, rk: 0, then: { rd: 0 } }
