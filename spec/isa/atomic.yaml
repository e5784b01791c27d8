# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

extensions:
  - { name: lam, description: Atomic operations on words and doublewords. }
  - { name: lam_bh, description: Atomic swap and add on bytes and halfwords (ISA 1.1). }
  - { name: lamcas, description: Atomic compare and swap (ISA 1.1). }
  - { name: llacq_screl, description: LL with acquire and SC with release (ISA 1.1). }
  - { name: scq, description: 128-bit store-conditional (ISA 1.1). }

procedures:
  - name: distinct
    description: >-
      Refuses an atomic operation whose destination is also a source. The manual demands this for rj and leaves rk
      open; QEMU refuses both.
    params: { d: u5, j: u5, k: u5 }
    does: if d != 0 and (d == j or d == k) { raise INE }

instructions:
  - name: ll.w
    description: Load a word and link.
    format: 2R_si14
    opcode: 0x20000000
    does: |
      rd = sext(mem32[aligned(rj + sext(si14), 4)])
      LLBit = 1
    examples:
      - { rj: 0x1004, si14: -4, mem64@0x1000: 0x0123456789abcdef, then: { rd: 0xffffffff89abcdef, LLBit: 1 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: sc.w
    description: Store a word if the link holds.
    format: 2R_si14
    opcode: 0x21000000
    does: |
      let address = aligned(rj + sext(si14), 4)
      if LLBit { mem32[address] = rd[31:0] }
      rd = zext(LLBit)
      LLBit = 0
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1004, si14: -4, LLBit: 1, then: { rd: 1, mem32@0x1000: 0x89abcdef, LLBit: 0 } }
      - { rd: 7, rj: 0x1000, then: { rd: 0 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: llacq.w
    description: Load a word and link, with acquire order.
    format: 2R
    opcode: 0x38578000
    extension: llacq_screl
    does: |
      rd = sext(mem32[aligned(rj, 4)])
      LLBit = 1
    examples:
      - { rj: 0x1000, mem64@0x1000: 0x0123456789abcdef, then: { rd: 0xffffffff89abcdef, LLBit: 1 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: screl.w
    description: Store a word if the link holds, with release order.
    format: 2R
    opcode: 0x38578400
    extension: llacq_screl
    does: |
      let address = aligned(rj, 4)
      if LLBit { mem32[address] = rd[31:0] }
      rd = zext(LLBit)
      LLBit = 0
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1000, LLBit: 1, then: { rd: 1, mem32@0x1000: 0x89abcdef, LLBit: 0 } }
      - { rd: 7, rj: 0x1000, then: { rd: 0 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: ll.d
    description: Load a doubleword and link.
    format: 2R_si14
    opcode: 0x22000000
    does: |
      rd = mem64[aligned(rj + sext(si14), 8)]
      LLBit = 1
    examples:
      - { rj: 0x1004, si14: -4, mem64@0x1000: 0x0123456789abcdef, then: { rd: 0x0123456789abcdef, LLBit: 1 } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: sc.d
    description: Store a doubleword if the link holds.
    format: 2R_si14
    opcode: 0x23000000
    does: |
      let address = aligned(rj + sext(si14), 8)
      if LLBit { mem64[address] = rd }
      rd = zext(LLBit)
      LLBit = 0
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1004, si14: -4, LLBit: 1, then: { rd: 1, mem64@0x1000: 0x0123456789abcdef, LLBit: 0 } }
      - { rd: 7, rj: 0x1000, then: { rd: 0 } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: llacq.d
    description: Load a doubleword and link, with acquire order.
    format: 2R
    opcode: 0x38578800
    extension: llacq_screl
    does: |
      rd = mem64[aligned(rj, 8)]
      LLBit = 1
    examples:
      - { rj: 0x1000, mem64@0x1000: 0x0123456789abcdef, then: { rd: 0x0123456789abcdef, LLBit: 1 } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: screl.d
    description: Store a doubleword if the link holds, with release order.
    format: 2R
    opcode: 0x38578c00
    extension: llacq_screl
    does: |
      let address = aligned(rj, 8)
      if LLBit { mem64[address] = rd }
      rd = zext(LLBit)
      LLBit = 0
    examples:
      - { rd: 0x0123456789abcdef, rj: 0x1000, LLBit: 1, then: { rd: 1, mem64@0x1000: 0x0123456789abcdef, LLBit: 0 } }
      - { rd: 7, rj: 0x1000, then: { rd: 0 } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: sc.q
    description: Store two doublewords if the link holds.
    format: 3R_pair
    opcode: 0x38570000
    extension: scq
    does: |
      let address = aligned(rj, 16)
      if LLBit {
        mem64[address] = rd
        mem64[address + 8] = rk
      }
      rd = zext(LLBit)
      LLBit = 0
    examples:
      - { rd: 7, rk: 9, rj: 0x1000, LLBit: 1, then: { rd: 1, mem64@0x1000: 7, mem64@0x1008: 9, LLBit: 0 } }
      - { rd: 7, rk: 9, rj: 0x1000, then: { rd: 0 } }
      - { rj: 0x1008, LLBit: 1, then: { raises: ALE } }

  - name: amswap.b
    description: Atomic swap of a byte.
    format: 3R_atomic
    opcode: 0x385c0000
    extension: lam_bh
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked8[rj]
      mem8[rj] = rk[7:0]
      rd = sext(old)
    examples:
      - { rk: 0x101, rj: 0x1001, mem8@0x1001: 0x80, then: { rd: -0x80, mem8@0x1001: 1 } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amswap.h
    description: Atomic swap of a halfword.
    format: 3R_atomic
    opcode: 0x385c8000
    extension: lam_bh
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked16[aligned(rj, 2)]
      mem16[rj] = rk[15:0]
      rd = sext(old)
    examples:
      - { rk: 0x10001, rj: 0x1002, mem16@0x1002: 0x8000, then: { rd: -0x8000, mem16@0x1002: 1 } }
      - { rj: 0x1001, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amswap.w
    description: Atomic swap of a word.
    format: 3R_atomic
    opcode: 0x38600000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xffffffffc000000c, mem64@0x1000: 0xc0000000a000000a } }
      - { rj: 0x1002, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amswap.d
    description: Atomic swap of a doubleword.
    format: 3R_atomic
    opcode: 0x38608000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = rk
      rd = old
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xc0000000c000000c, mem64@0x1000: 0xa0000000a000000a } }
      - { rj: 0x1004, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amadd.b
    description: Atomic add of a byte.
    format: 3R_atomic
    opcode: 0x385d0000
    extension: lam_bh
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked8[rj]
      mem8[rj] = old + rk[7:0]
      rd = sext(old)
    examples:
      - { rk: 2, rj: 0x1001, mem8@0x1001: 0xff, then: { rd: -1, mem8@0x1001: 1 } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amadd.h
    description: Atomic add of a halfword.
    format: 3R_atomic
    opcode: 0x385d8000
    extension: lam_bh
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked16[aligned(rj, 2)]
      mem16[rj] = old + rk[15:0]
      rd = sext(old)
    examples:
      - { rk: 2, rj: 0x1002, mem16@0x1002: 0xffff, then: { rd: -1, mem16@0x1002: 1 } }
      - { rj: 0x1001, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amadd.w
    description: Atomic add of a word.
    format: 3R_atomic
    opcode: 0x38610000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = old + rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xffffffffc000000c, mem64@0x1000: 0xc000000060000016 } }
      - { rj: 0x1002, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amadd.d
    description: Atomic add of a doubleword.
    format: 3R_atomic
    opcode: 0x38618000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = old + rk
      rd = old
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xc0000000c000000c, mem64@0x1000: 0x6000000160000016 } }
      - { rj: 0x1004, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amand.w
    description: Atomic AND of a word.
    format: 3R_atomic
    opcode: 0x38620000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = old & rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xffffffffc000000c, mem64@0x1000: 0xc000000080000008 } }
      - { rj: 0x1002, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amand.d
    description: Atomic AND of a doubleword.
    format: 3R_atomic
    opcode: 0x38628000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = old & rk
      rd = old
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xc0000000c000000c, mem64@0x1000: 0x8000000080000008 } }
      - { rj: 0x1004, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amor.w
    description: Atomic OR of a word.
    format: 3R_atomic
    opcode: 0x38630000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = old | rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xffffffffc000000c, mem64@0x1000: 0xc0000000e000000e } }
      - { rj: 0x1002, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amor.d
    description: Atomic OR of a doubleword.
    format: 3R_atomic
    opcode: 0x38638000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = old | rk
      rd = old
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xc0000000c000000c, mem64@0x1000: 0xe0000000e000000e } }
      - { rj: 0x1004, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amxor.w
    description: Atomic exclusive OR of a word.
    format: 3R_atomic
    opcode: 0x38640000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = old ^ rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xffffffffc000000c, mem64@0x1000: 0xc000000060000006 } }
      - { rj: 0x1002, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amxor.d
    description: Atomic exclusive OR of a doubleword.
    format: 3R_atomic
    opcode: 0x38648000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = old ^ rk
      rd = old
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xc0000000c000000c, mem64@0x1000: 0x6000000060000006 } }
      - { rj: 0x1004, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: ammax.w
    description: Atomic signed maximum of a word.
    format: 3R_atomic
    opcode: 0x38650000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = if signed(old) > signed(rk[31:0]) then old else rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0x100000001, rj: 0x1000, mem64@0x1000: 0x80000000, then: { rd: 0xffffffff80000000, mem64@0x1000: 1 } }
      - { rk: 0x80000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: ammax.d
    description: Atomic signed maximum of a doubleword.
    format: 3R_atomic
    opcode: 0x38658000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = if signed(old) > signed(rk) then old else rk
      rd = old
    examples:
      - { rk: 1, rj: 0x1000, mem64@0x1000: 0x8000000000000000, then: { rd: 0x8000000000000000, mem64@0x1000: 1 } }
      - { rk: 0x8000000000000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1 } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: ammin.w
    description: Atomic signed minimum of a word.
    format: 3R_atomic
    opcode: 0x38660000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = if signed(old) < signed(rk[31:0]) then old else rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0x100000001, rj: 0x1000, mem64@0x1000: 0x80000000, then: { rd: 0xffffffff80000000 } }
      - { rk: 0x80000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1, mem64@0x1000: 0x80000000 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: ammin.d
    description: Atomic signed minimum of a doubleword.
    format: 3R_atomic
    opcode: 0x38668000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = if signed(old) < signed(rk) then old else rk
      rd = old
    examples:
      - { rk: 1, rj: 0x1000, mem64@0x1000: 0x8000000000000000, then: { rd: 0x8000000000000000 } }
      - { rk: 0x8000000000000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1, mem64@0x1000: 0x8000000000000000 } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: ammax.wu
    description: Atomic unsigned maximum of a word.
    format: 3R_atomic
    opcode: 0x38670000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = if old > rk[31:0] then old else rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0x100000001, rj: 0x1000, mem64@0x1000: 0x80000000, then: { rd: 0xffffffff80000000 } }
      - { rk: 0x80000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1, mem64@0x1000: 0x80000000 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: ammax.du
    description: Atomic unsigned maximum of a doubleword.
    format: 3R_atomic
    opcode: 0x38678000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = if old > rk then old else rk
      rd = old
    examples:
      - { rk: 1, rj: 0x1000, mem64@0x1000: 0x8000000000000000, then: { rd: 0x8000000000000000 } }
      - { rk: 0x8000000000000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1, mem64@0x1000: 0x8000000000000000 } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: ammin.wu
    description: Atomic unsigned minimum of a word.
    format: 3R_atomic
    opcode: 0x38680000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = if old < rk[31:0] then old else rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0x100000001, rj: 0x1000, mem64@0x1000: 0x80000000, then: { rd: 0xffffffff80000000, mem64@0x1000: 1 } }
      - { rk: 0x80000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: ammin.du
    description: Atomic unsigned minimum of a doubleword.
    format: 3R_atomic
    opcode: 0x38688000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = if old < rk then old else rk
      rd = old
    examples:
      - { rk: 1, rj: 0x1000, mem64@0x1000: 0x8000000000000000, then: { rd: 0x8000000000000000, mem64@0x1000: 1 } }
      - { rk: 0x8000000000000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1 } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: amcas.b
    description: Atomic compare and swap of a byte.
    format: 3R_atomic
    opcode: 0x38580000
    extension: lamcas
    does: |
      let old = locked8[rj]
      if old == rd[7:0] { mem8[rj] = rk[7:0] }
      rd = sext(old)
    examples:
      - { rd: 0x180, rk: 0x101, rj: 0x1001, mem8@0x1001: 0x80, then: { rd: -0x80, mem8@0x1001: 1 } }
      - { rd: 2, rk: 1, rj: 0x1001, mem8@0x1001: 3, then: { rd: 3 } }

  - name: amcas.h
    description: Atomic compare and swap of a halfword.
    format: 3R_atomic
    opcode: 0x38588000
    extension: lamcas
    does: |
      let old = locked16[aligned(rj, 2)]
      if old == rd[15:0] { mem16[rj] = rk[15:0] }
      rd = sext(old)
    examples:
      - { rd: 0x18000, rk: 0x10001, rj: 0x1002, mem16@0x1002: 0x8000, then: { rd: -0x8000, mem16@0x1002: 1 } }
      - { rd: 3, rk: 1, rj: 0x1002, mem16@0x1002: 0x103, then: { rd: 0x103 } }
      - { rj: 0x1001, then: { raises: ALE } }

  - name: amcas.w
    description: Atomic compare and swap of a word.
    format: 3R_atomic
    opcode: 0x38590000
    extension: lamcas
    does: |
      let old = locked32[aligned(rj, 4)]
      if old == rd[31:0] { mem32[rj] = rk[31:0] }
      rd = sext(old)
    examples:
      - { rd: 0x180000000, rk: 0x100000001, rj: 0x1004, mem32@0x1004: 0x80000000, then: { rd: -0x80000000, mem32@0x1004: 1 } }
      - { rd: 3, rk: 1, rj: 0x1004, mem32@0x1004: 0x10003, then: { rd: 0x10003 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: amcas.d
    description: Atomic compare and swap of a doubleword.
    format: 3R_atomic
    opcode: 0x38598000
    extension: lamcas
    does: |
      let old = locked64[aligned(rj, 8)]
      if old == rd { mem64[rj] = rk }
      rd = old
    examples:
      - { rd: 0xfedcba9876543210, rk: 0x0123456789abcdef, rj: 0x1000, mem64@0x1000: 0xfedcba9876543210, then: { mem64@0x1000: 0x0123456789abcdef } }
      - { rd: 3, rk: 1, rj: 0x1000, mem64@0x1000: 0x100000003, then: { rd: 0x100000003 } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: amswap_db.b
    description: Atomic swap of a byte, with a barrier.
    format: 3R_atomic
    opcode: 0x385e0000
    extension: lam_bh
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked8[rj]
      mem8[rj] = rk[7:0]
      rd = sext(old)
    examples:
      - { rk: 0x101, rj: 0x1001, mem8@0x1001: 0x80, then: { rd: -0x80, mem8@0x1001: 1 } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amswap_db.h
    description: Atomic swap of a halfword, with a barrier.
    format: 3R_atomic
    opcode: 0x385e8000
    extension: lam_bh
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked16[aligned(rj, 2)]
      mem16[rj] = rk[15:0]
      rd = sext(old)
    examples:
      - { rk: 0x10001, rj: 0x1002, mem16@0x1002: 0x8000, then: { rd: -0x8000, mem16@0x1002: 1 } }
      - { rj: 0x1001, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amswap_db.w
    description: Atomic swap of a word, with a barrier.
    format: 3R_atomic
    opcode: 0x38690000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xffffffffc000000c, mem64@0x1000: 0xc0000000a000000a } }
      - { rj: 0x1002, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amswap_db.d
    description: Atomic swap of a doubleword, with a barrier.
    format: 3R_atomic
    opcode: 0x38698000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = rk
      rd = old
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xc0000000c000000c, mem64@0x1000: 0xa0000000a000000a } }
      - { rj: 0x1004, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amadd_db.b
    description: Atomic add of a byte, with a barrier.
    format: 3R_atomic
    opcode: 0x385f0000
    extension: lam_bh
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked8[rj]
      mem8[rj] = old + rk[7:0]
      rd = sext(old)
    examples:
      - { rk: 2, rj: 0x1001, mem8@0x1001: 0xff, then: { rd: -1, mem8@0x1001: 1 } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amadd_db.h
    description: Atomic add of a halfword, with a barrier.
    format: 3R_atomic
    opcode: 0x385f8000
    extension: lam_bh
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked16[aligned(rj, 2)]
      mem16[rj] = old + rk[15:0]
      rd = sext(old)
    examples:
      - { rk: 2, rj: 0x1002, mem16@0x1002: 0xffff, then: { rd: -1, mem16@0x1002: 1 } }
      - { rj: 0x1001, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amadd_db.w
    description: Atomic add of a word, with a barrier.
    format: 3R_atomic
    opcode: 0x386a0000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = old + rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xffffffffc000000c, mem64@0x1000: 0xc000000060000016 } }
      - { rj: 0x1002, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amadd_db.d
    description: Atomic add of a doubleword, with a barrier.
    format: 3R_atomic
    opcode: 0x386a8000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = old + rk
      rd = old
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xc0000000c000000c, mem64@0x1000: 0x6000000160000016 } }
      - { rj: 0x1004, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amand_db.w
    description: Atomic AND of a word, with a barrier.
    format: 3R_atomic
    opcode: 0x386b0000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = old & rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xffffffffc000000c, mem64@0x1000: 0xc000000080000008 } }
      - { rj: 0x1002, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amand_db.d
    description: Atomic AND of a doubleword, with a barrier.
    format: 3R_atomic
    opcode: 0x386b8000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = old & rk
      rd = old
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xc0000000c000000c, mem64@0x1000: 0x8000000080000008 } }
      - { rj: 0x1004, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amor_db.w
    description: Atomic OR of a word, with a barrier.
    format: 3R_atomic
    opcode: 0x386c0000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = old | rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xffffffffc000000c, mem64@0x1000: 0xc0000000e000000e } }
      - { rj: 0x1002, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amor_db.d
    description: Atomic OR of a doubleword, with a barrier.
    format: 3R_atomic
    opcode: 0x386c8000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = old | rk
      rd = old
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xc0000000c000000c, mem64@0x1000: 0xe0000000e000000e } }
      - { rj: 0x1004, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amxor_db.w
    description: Atomic exclusive OR of a word, with a barrier.
    format: 3R_atomic
    opcode: 0x386d0000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = old ^ rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xffffffffc000000c, mem64@0x1000: 0xc000000060000006 } }
      - { rj: 0x1002, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: amxor_db.d
    description: Atomic exclusive OR of a doubleword, with a barrier.
    format: 3R_atomic
    opcode: 0x386d8000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = old ^ rk
      rd = old
    examples:
      - { rk: 0xa0000000a000000a, rj: 0x1000, mem64@0x1000: 0xc0000000c000000c, then: { rd: 0xc0000000c000000c, mem64@0x1000: 0x6000000060000006 } }
      - { rj: 0x1004, then: { raises: ALE } }
      - { rd: a0, rk: a1, rj: a0, then: { raises: INE } }

  - name: ammax_db.w
    description: Atomic signed maximum of a word, with a barrier.
    format: 3R_atomic
    opcode: 0x386e0000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = if signed(old) > signed(rk[31:0]) then old else rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0x100000001, rj: 0x1000, mem64@0x1000: 0x80000000, then: { rd: 0xffffffff80000000, mem64@0x1000: 1 } }
      - { rk: 0x80000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: ammax_db.d
    description: Atomic signed maximum of a doubleword, with a barrier.
    format: 3R_atomic
    opcode: 0x386e8000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = if signed(old) > signed(rk) then old else rk
      rd = old
    examples:
      - { rk: 1, rj: 0x1000, mem64@0x1000: 0x8000000000000000, then: { rd: 0x8000000000000000, mem64@0x1000: 1 } }
      - { rk: 0x8000000000000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1 } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: ammin_db.w
    description: Atomic signed minimum of a word, with a barrier.
    format: 3R_atomic
    opcode: 0x386f0000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = if signed(old) < signed(rk[31:0]) then old else rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0x100000001, rj: 0x1000, mem64@0x1000: 0x80000000, then: { rd: 0xffffffff80000000 } }
      - { rk: 0x80000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1, mem64@0x1000: 0x80000000 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: ammin_db.d
    description: Atomic signed minimum of a doubleword, with a barrier.
    format: 3R_atomic
    opcode: 0x386f8000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = if signed(old) < signed(rk) then old else rk
      rd = old
    examples:
      - { rk: 1, rj: 0x1000, mem64@0x1000: 0x8000000000000000, then: { rd: 0x8000000000000000 } }
      - { rk: 0x8000000000000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1, mem64@0x1000: 0x8000000000000000 } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: ammax_db.wu
    description: Atomic unsigned maximum of a word, with a barrier.
    format: 3R_atomic
    opcode: 0x38700000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = if old > rk[31:0] then old else rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0x100000001, rj: 0x1000, mem64@0x1000: 0x80000000, then: { rd: 0xffffffff80000000 } }
      - { rk: 0x80000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1, mem64@0x1000: 0x80000000 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: ammax_db.du
    description: Atomic unsigned maximum of a doubleword, with a barrier.
    format: 3R_atomic
    opcode: 0x38708000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = if old > rk then old else rk
      rd = old
    examples:
      - { rk: 1, rj: 0x1000, mem64@0x1000: 0x8000000000000000, then: { rd: 0x8000000000000000 } }
      - { rk: 0x8000000000000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1, mem64@0x1000: 0x8000000000000000 } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: ammin_db.wu
    description: Atomic unsigned minimum of a word, with a barrier.
    format: 3R_atomic
    opcode: 0x38710000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked32[aligned(rj, 4)]
      mem32[rj] = if old < rk[31:0] then old else rk[31:0]
      rd = sext(old)
    examples:
      - { rk: 0x100000001, rj: 0x1000, mem64@0x1000: 0x80000000, then: { rd: 0xffffffff80000000, mem64@0x1000: 1 } }
      - { rk: 0x80000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: ammin_db.du
    description: Atomic unsigned minimum of a doubleword, with a barrier.
    format: 3R_atomic
    opcode: 0x38718000
    extension: lam
    does: |
      distinct(index(rd), index(rj), index(rk))
      let old = locked64[aligned(rj, 8)]
      mem64[rj] = if old < rk then old else rk
      rd = old
    examples:
      - { rk: 1, rj: 0x1000, mem64@0x1000: 0x8000000000000000, then: { rd: 0x8000000000000000, mem64@0x1000: 1 } }
      - { rk: 0x8000000000000000, rj: 0x1000, mem64@0x1000: 1, then: { rd: 1 } }
      - { rj: 0x1004, then: { raises: ALE } }

  - name: amcas_db.b
    description: Atomic compare and swap of a byte, with a barrier.
    format: 3R_atomic
    opcode: 0x385a0000
    extension: lamcas
    does: |
      let old = locked8[rj]
      if old == rd[7:0] { mem8[rj] = rk[7:0] }
      rd = sext(old)
    examples:
      - { rd: 0x180, rk: 0x101, rj: 0x1001, mem8@0x1001: 0x80, then: { rd: -0x80, mem8@0x1001: 1 } }
      - { rd: 2, rk: 1, rj: 0x1001, mem8@0x1001: 3, then: { rd: 3 } }

  - name: amcas_db.h
    description: Atomic compare and swap of a halfword, with a barrier.
    format: 3R_atomic
    opcode: 0x385a8000
    extension: lamcas
    does: |
      let old = locked16[aligned(rj, 2)]
      if old == rd[15:0] { mem16[rj] = rk[15:0] }
      rd = sext(old)
    examples:
      - { rd: 0x18000, rk: 0x10001, rj: 0x1002, mem16@0x1002: 0x8000, then: { rd: -0x8000, mem16@0x1002: 1 } }
      - { rd: 3, rk: 1, rj: 0x1002, mem16@0x1002: 0x103, then: { rd: 0x103 } }
      - { rj: 0x1001, then: { raises: ALE } }

  - name: amcas_db.w
    description: Atomic compare and swap of a word, with a barrier.
    format: 3R_atomic
    opcode: 0x385b0000
    extension: lamcas
    does: |
      let old = locked32[aligned(rj, 4)]
      if old == rd[31:0] { mem32[rj] = rk[31:0] }
      rd = sext(old)
    examples:
      - { rd: 0x180000000, rk: 0x100000001, rj: 0x1004, mem32@0x1004: 0x80000000, then: { rd: -0x80000000, mem32@0x1004: 1 } }
      - { rd: 3, rk: 1, rj: 0x1004, mem32@0x1004: 0x10003, then: { rd: 0x10003 } }
      - { rj: 0x1002, then: { raises: ALE } }

  - name: amcas_db.d
    description: Atomic compare and swap of a doubleword, with a barrier.
    format: 3R_atomic
    opcode: 0x385b8000
    extension: lamcas
    does: |
      let old = locked64[aligned(rj, 8)]
      if old == rd { mem64[rj] = rk }
      rd = old
    examples:
      - { rd: 0xfedcba9876543210, rk: 0x0123456789abcdef, rj: 0x1000, mem64@0x1000: 0xfedcba9876543210, then: { mem64@0x1000: 0x0123456789abcdef } }
      - { rd: 3, rk: 1, rj: 0x1000, mem64@0x1000: 0x100000003, then: { rd: 0x100000003 } }
      - { rj: 0x1004, then: { raises: ALE } }
