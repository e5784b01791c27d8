# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

procedures:
  - name: aligned
    description: The address of an access that must be naturally aligned.
    params: { address: u64, bytes: u8 }
    returns: u64
    does: |
      if address[7:0] & (bytes - 1) != 0 { raise ALE(address) }
      return address

  # The bound checks compare unsigned, as QEMU does. The manual's text for asrtle.d and asrtgt.d says signed.
  - name: above
    params: { address: u64, bound: u64 }
    returns: u64
    does: |
      if address <= bound { raise BCE(address) }
      return address

  - name: at_most
    params: { address: u64, bound: u64 }
    returns: u64
    does: |
      if address > bound { raise BCE(address) }
      return address

instructions:
  - name: ld.b
    description: Load a byte.
    format: 2R_si12
    opcode: 0x28000000
    does: rd = sext(mem8[rj + sext(si12)])
    examples:
      - { rj: 0x1008, si12: -8, mem64@0x1000: 0x8182838485868788, then: { rd: 0xffffffffffffff88 } }

  - name: ld.h
    description: Load a halfword.
    format: 2R_si12
    opcode: 0x28400000
    does: rd = sext(mem16[rj + sext(si12)])
    examples:
      - { rj: 0x1008, si12: -8, mem64@0x1000: 0x8182838485868788, then: { rd: 0xffffffffffff8788 } }

  - name: ld.w
    description: Load a word.
    format: 2R_si12
    opcode: 0x28800000
    does: rd = sext(mem32[rj + sext(si12)])
    examples:
      - { rj: 0x1008, si12: -8, mem64@0x1000: 0x8182838485868788, then: { rd: 0xffffffff85868788 } }

  - name: ld.d
    description: Load a doubleword.
    format: 2R_si12
    opcode: 0x28c00000
    does: rd = mem64[rj + sext(si12)]
    examples:
      - { rj: 0x1008, si12: -8, mem64@0x1000: 0x8182838485868788, then: { rd: 0x8182838485868788 } }

  - name: ld.bu
    description: Load an unsigned byte.
    format: 2R_si12
    opcode: 0x2a000000
    does: rd = zext(mem8[rj + sext(si12)])
    examples:
      - { rj: 0x1008, si12: -8, mem64@0x1000: 0x8182838485868788, then: { rd: 0x88 } }

  - name: ld.hu
    description: Load an unsigned halfword.
    format: 2R_si12
    opcode: 0x2a400000
    does: rd = zext(mem16[rj + sext(si12)])
    examples:
      - { rj: 0x1008, si12: -8, mem64@0x1000: 0x8182838485868788, then: { rd: 0x8788 } }

  - name: ld.wu
    description: Load an unsigned word.
    format: 2R_si12
    opcode: 0x2a800000
    does: rd = zext(mem32[rj + sext(si12)])
    examples:
      - { rj: 0x1008, si12: -8, mem64@0x1000: 0x8182838485868788, then: { rd: 0x85868788 } }

  - name: st.b
    description: Store a byte.
    format: 2R_si12
    opcode: 0x29000000
    does: mem8[rj + sext(si12)] = rd[7:0]
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1008, si12: -8, mem64@0x1000: 0, then: { mem64@0x1000: 0xef } }

  - name: st.h
    description: Store a halfword.
    format: 2R_si12
    opcode: 0x29400000
    does: mem16[rj + sext(si12)] = rd[15:0]
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1008, si12: -8, mem64@0x1000: 0, then: { mem64@0x1000: 0xcdef } }

  - name: st.w
    description: Store a word.
    format: 2R_si12
    opcode: 0x29800000
    does: mem32[rj + sext(si12)] = rd[31:0]
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1008, si12: -8, mem64@0x1000: 0, then: { mem64@0x1000: 0x89abcdef } }

  - name: st.d
    description: Store a doubleword.
    format: 2R_si12
    opcode: 0x29c00000
    does: mem64[rj + sext(si12)] = rd
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1008, si12: -8, mem64@0x1000: 0, then: { mem64@0x1000: 0x123456789abcdef } }

  - name: ldx.b
    description: Load a byte, indexed.
    format: 3R
    opcode: 0x38000000
    does: rd = sext(mem8[rj + rk])
    examples:
      - { rj: 0x1009, rk: -8, mem64@0x1000: 0x8182838485868788, mem64@0x1008: 0x91, then: { rd: 0xffffffffffffff87 } }

  - name: ldx.h
    description: Load a halfword, indexed.
    format: 3R
    opcode: 0x38040000
    does: rd = sext(mem16[rj + rk])
    examples:
      - { rj: 0x1009, rk: -8, mem64@0x1000: 0x8182838485868788, mem64@0x1008: 0x91, then: { rd: 0xffffffffffff8687 } }

  - name: ldx.w
    description: Load a word, indexed.
    format: 3R
    opcode: 0x38080000
    does: rd = sext(mem32[rj + rk])
    examples:
      - { rj: 0x1009, rk: -8, mem64@0x1000: 0x8182838485868788, mem64@0x1008: 0x91, then: { rd: 0xffffffff84858687 } }

  - name: ldx.d
    description: Load a doubleword, indexed.
    format: 3R
    opcode: 0x380c0000
    does: rd = mem64[rj + rk]
    examples:
      - { rj: 0x1009, rk: -8, mem64@0x1000: 0x8182838485868788, mem64@0x1008: 0x91, then: { rd: 0x9181828384858687 } }

  - name: ldx.bu
    description: Load an unsigned byte, indexed.
    format: 3R
    opcode: 0x38200000
    does: rd = zext(mem8[rj + rk])
    examples:
      - { rj: 0x1009, rk: -8, mem64@0x1000: 0x8182838485868788, mem64@0x1008: 0x91, then: { rd: 0x87 } }

  - name: ldx.hu
    description: Load an unsigned halfword, indexed.
    format: 3R
    opcode: 0x38240000
    does: rd = zext(mem16[rj + rk])
    examples:
      - { rj: 0x1009, rk: -8, mem64@0x1000: 0x8182838485868788, mem64@0x1008: 0x91, then: { rd: 0x8687 } }

  - name: ldx.wu
    description: Load an unsigned word, indexed.
    format: 3R
    opcode: 0x38280000
    does: rd = zext(mem32[rj + rk])
    examples:
      - { rj: 0x1009, rk: -8, mem64@0x1000: 0x8182838485868788, mem64@0x1008: 0x91, then: { rd: 0x84858687 } }

  - name: stx.b
    description: Store a byte, indexed.
    format: 3R
    opcode: 0x38100000
    does: mem8[rj + rk] = rd[7:0]
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1009, rk: -8, mem64@0x1000: 0, mem64@0x1008: 0, then: { mem64@0x1000: 0xef00 } }

  - name: stx.h
    description: Store a halfword, indexed.
    format: 3R
    opcode: 0x38140000
    does: mem16[rj + rk] = rd[15:0]
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1009, rk: -8, mem64@0x1000: 0, mem64@0x1008: 0, then: { mem64@0x1000: 0xcdef00 } }

  - name: stx.w
    description: Store a word, indexed.
    format: 3R
    opcode: 0x38180000
    does: mem32[rj + rk] = rd[31:0]
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1009, rk: -8, mem64@0x1000: 0, mem64@0x1008: 0, then: { mem64@0x1000: 0x89abcdef00 } }

  - name: stx.d
    description: Store a doubleword, indexed.
    format: 3R
    opcode: 0x381c0000
    does: mem64[rj + rk] = rd
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1009, rk: -8, mem64@0x1000: 0, mem64@0x1008: 0, then: { mem64@0x1000: 0x23456789abcdef00, mem64@0x1008: 1 } }

  - name: ldptr.w
    description: Load a word at a long offset.
    format: 2R_si14
    opcode: 0x24000000
    does: rd = sext(mem32[rj + sext(si14)])
    examples:
      - { rj: 0x9000, si14: -0x8000, mem64@0x1000: 0x8182838485868788, then: { rd: 0xffffffff85868788 } }

  - name: stptr.w
    description: Store a word at a long offset.
    format: 2R_si14
    opcode: 0x25000000
    does: mem32[rj + sext(si14)] = rd[31:0]
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x9000, si14: -0x8000, mem64@0x1000: 0, then: { mem64@0x1000: 0x89abcdef } }

  - name: ldptr.d
    description: Load a doubleword at a long offset.
    format: 2R_si14
    opcode: 0x26000000
    does: rd = mem64[rj + sext(si14)]
    examples:
      - { rj: 0x9000, si14: -0x8000, mem64@0x1000: 0x8182838485868788, then: { rd: 0x8182838485868788 } }

  - name: stptr.d
    description: Store a doubleword at a long offset.
    format: 2R_si14
    opcode: 0x27000000
    does: mem64[rj + sext(si14)] = rd
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x9000, si14: -0x8000, mem64@0x1000: 0, then: { mem64@0x1000: 0x123456789abcdef } }

  - name: preld
    description: Prefetch. There is no cache to fill.
    format: op_si12
    opcode: 0x2ac00000
    does: nothing
    examples:
      - { rj: -1, then: {} }

  - name: preldx
    description: Prefetch, indexed. There is no cache to fill.
    format: op_2R
    opcode: 0x382c0000
    does: nothing
    examples:
      - { rj: -1, then: {} }

  - name: ldgt.b
    description: Load a byte from above a bound.
    format: 3R
    opcode: 0x38780000
    does: rd = sext(mem8[above(rj, rk)])
    examples:
      - { rj: 0x1000, rk: 0xfff, mem64@0x1000: 0x8182838485868788, then: { rd: 0xffffffffffffff88 } }
      - { rj: 0x1000, rk: 0x1000, then: { raises: BCE } }

  - name: ldgt.h
    description: Load a halfword from above a bound.
    format: 3R
    opcode: 0x38788000
    does: rd = sext(mem16[above(aligned(rj, 2), rk)])
    examples:
      - { rj: 0x1000, rk: 0xfff, mem64@0x1000: 0x8182838485868788, then: { rd: 0xffffffffffff8788 } }
      - { rj: 0x1000, rk: 0x1000, then: { raises: BCE } }
      - { rj: 0x1001, then: { raises: ALE } }

  - name: ldgt.w
    description: Load a word from above a bound.
    format: 3R
    opcode: 0x38790000
    does: rd = sext(mem32[above(aligned(rj, 4), rk)])
    examples:
      - { rj: 0x1000, rk: 0xfff, mem64@0x1000: 0x8182838485868788, then: { rd: 0xffffffff85868788 } }
      - { rj: 0x1000, rk: 0x1000, then: { raises: BCE } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: ldgt.d
    description: Load a doubleword from above a bound.
    format: 3R
    opcode: 0x38798000
    does: rd = mem64[above(aligned(rj, 8), rk)]
    examples:
      - { rj: 0x1000, rk: 0xfff, mem64@0x1000: 0x8182838485868788, then: { rd: 0x8182838485868788 } }
      - { rj: 0x1000, rk: 0x1000, then: { raises: BCE } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: stgt.b
    description: Store a byte above a bound.
    format: 3R
    opcode: 0x387c0000
    does: mem8[above(rj, rk)] = rd[7:0]
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1000, rk: 0xfff, mem64@0x1000: 0, then: { mem64@0x1000: 0xef } }
      - { rj: 0x1000, rk: 0x1000, then: { raises: BCE } }

  - name: stgt.h
    description: Store a halfword above a bound.
    format: 3R
    opcode: 0x387c8000
    does: mem16[above(aligned(rj, 2), rk)] = rd[15:0]
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1000, rk: 0xfff, mem64@0x1000: 0, then: { mem64@0x1000: 0xcdef } }
      - { rj: 0x1000, rk: 0x1000, then: { raises: BCE } }
      - { rj: 0x1001, then: { raises: ALE } }

  - name: stgt.w
    description: Store a word above a bound.
    format: 3R
    opcode: 0x387d0000
    does: mem32[above(aligned(rj, 4), rk)] = rd[31:0]
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1000, rk: 0xfff, mem64@0x1000: 0, then: { mem64@0x1000: 0x89abcdef } }
      - { rj: 0x1000, rk: 0x1000, then: { raises: BCE } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: stgt.d
    description: Store a doubleword above a bound.
    format: 3R
    opcode: 0x387d8000
    does: mem64[above(aligned(rj, 8), rk)] = rd
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1000, rk: 0xfff, mem64@0x1000: 0, then: { mem64@0x1000: 0x123456789abcdef } }
      - { rj: 0x1000, rk: 0x1000, then: { raises: BCE } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: asrtgt.d
    description: Assert that an address is above a bound.
    format: 2R_compare
    opcode: 0x00018000
    does: above(rj, rk)
    examples:
      - { rj: -1, rk: 0, then: {} }
      - { rj: 5, rk: 5, then: { raises: BCE } }

  - name: ldle.b
    description: Load a byte from at or below a bound.
    format: 3R
    opcode: 0x387a0000
    does: rd = sext(mem8[at_most(rj, rk)])
    examples:
      - { rj: 0x1000, rk: 0x1000, mem64@0x1000: 0x8182838485868788, then: { rd: 0xffffffffffffff88 } }
      - { rj: 0x1000, rk: 0xfff, then: { raises: BCE } }

  - name: ldle.h
    description: Load a halfword from at or below a bound.
    format: 3R
    opcode: 0x387a8000
    does: rd = sext(mem16[at_most(aligned(rj, 2), rk)])
    examples:
      - { rj: 0x1000, rk: 0x1000, mem64@0x1000: 0x8182838485868788, then: { rd: 0xffffffffffff8788 } }
      - { rj: 0x1000, rk: 0xfff, then: { raises: BCE } }
      - { rj: 0x1001, then: { raises: ALE } }

  - name: ldle.w
    description: Load a word from at or below a bound.
    format: 3R
    opcode: 0x387b0000
    does: rd = sext(mem32[at_most(aligned(rj, 4), rk)])
    examples:
      - { rj: 0x1000, rk: 0x1000, mem64@0x1000: 0x8182838485868788, then: { rd: 0xffffffff85868788 } }
      - { rj: 0x1000, rk: 0xfff, then: { raises: BCE } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: ldle.d
    description: Load a doubleword from at or below a bound.
    format: 3R
    opcode: 0x387b8000
    does: rd = mem64[at_most(aligned(rj, 8), rk)]
    examples:
      - { rj: 0x1000, rk: 0x1000, mem64@0x1000: 0x8182838485868788, then: { rd: 0x8182838485868788 } }
      - { rj: 0x1000, rk: 0xfff, then: { raises: BCE } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: stle.b
    description: Store a byte at or below a bound.
    format: 3R
    opcode: 0x387e0000
    does: mem8[at_most(rj, rk)] = rd[7:0]
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1000, rk: 0x1000, mem64@0x1000: 0, then: { mem64@0x1000: 0xef } }
      - { rj: 0x1000, rk: 0xfff, then: { raises: BCE } }

  - name: stle.h
    description: Store a halfword at or below a bound.
    format: 3R
    opcode: 0x387e8000
    does: mem16[at_most(aligned(rj, 2), rk)] = rd[15:0]
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1000, rk: 0x1000, mem64@0x1000: 0, then: { mem64@0x1000: 0xcdef } }
      - { rj: 0x1000, rk: 0xfff, then: { raises: BCE } }
      - { rj: 0x1001, then: { raises: ALE } }

  - name: stle.w
    description: Store a word at or below a bound.
    format: 3R
    opcode: 0x387f0000
    does: mem32[at_most(aligned(rj, 4), rk)] = rd[31:0]
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1000, rk: 0x1000, mem64@0x1000: 0, then: { mem64@0x1000: 0x89abcdef } }
      - { rj: 0x1000, rk: 0xfff, then: { raises: BCE } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: stle.d
    description: Store a doubleword at or below a bound.
    format: 3R
    opcode: 0x387f8000
    does: mem64[at_most(aligned(rj, 8), rk)] = rd
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1000, rk: 0x1000, mem64@0x1000: 0, then: { mem64@0x1000: 0x123456789abcdef } }
      - { rj: 0x1000, rk: 0xfff, then: { raises: BCE } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: asrtle.d
    description: Assert that an address is at or below a bound.
    format: 2R_compare
    opcode: 0x00010000
    does: at_most(rj, rk)
    examples:
      - { rj: 5, rk: 5, then: {} }
      - { rj: -1, rk: 0, then: { raises: BCE } }

  - name: dbar
    description: Data barrier. Accesses are already sequentially consistent.
    format: code
    opcode: 0x38720000
    does: nothing
    examples:
      - { code: 0, then: {} }

  - name: ibar
    description: Instruction barrier. Fetches already see every store.
    format: code
    opcode: 0x38728000
    does: nothing
    examples:
      - { code: 0, then: {} }
