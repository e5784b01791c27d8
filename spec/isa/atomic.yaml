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

  - name: sc.w
    description: Store a word if the link holds.
    format: 2R_si14
    opcode: 0x21000000
    does: |
      let address = aligned(rj + sext(si14), 4)
      if LLBit { mem32[address] = rd[31:0] }
      rd = zext(LLBit)
      LLBit = 0

  - name: llacq.w
    description: Load a word and link, with acquire order.
    format: 2R
    opcode: 0x38578000
    extension: llacq_screl
    does: |
      rd = sext(mem32[aligned(rj, 4)])
      LLBit = 1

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

  - name: ll.d
    description: Load a doubleword and link.
    format: 2R_si14
    opcode: 0x22000000
    does: |
      rd = mem64[aligned(rj + sext(si14), 8)]
      LLBit = 1

  - name: sc.d
    description: Store a doubleword if the link holds.
    format: 2R_si14
    opcode: 0x23000000
    does: |
      let address = aligned(rj + sext(si14), 8)
      if LLBit { mem64[address] = rd }
      rd = zext(LLBit)
      LLBit = 0

  - name: llacq.d
    description: Load a doubleword and link, with acquire order.
    format: 2R
    opcode: 0x38578800
    extension: llacq_screl
    does: |
      rd = mem64[aligned(rj, 8)]
      LLBit = 1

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

  - name: amswap.b
    description: Atomic swap of a byte.
    format: 3R_atomic
    opcode: 0x385c0000
    extension: lam_bh
    does: |
      let old = locked8[rj]
      mem8[rj] = rk[7:0]
      rd = sext(old)

  - name: amswap.h
    description: Atomic swap of a halfword.
    format: 3R_atomic
    opcode: 0x385c8000
    extension: lam_bh
    does: |
      let old = locked16[aligned(rj, 2)]
      mem16[rj] = rk[15:0]
      rd = sext(old)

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

  - name: amadd.b
    description: Atomic add of a byte.
    format: 3R_atomic
    opcode: 0x385d0000
    extension: lam_bh
    does: |
      let old = locked8[rj]
      mem8[rj] = old + rk[7:0]
      rd = sext(old)

  - name: amadd.h
    description: Atomic add of a halfword.
    format: 3R_atomic
    opcode: 0x385d8000
    extension: lam_bh
    does: |
      let old = locked16[aligned(rj, 2)]
      mem16[rj] = old + rk[15:0]
      rd = sext(old)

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

  - name: amcas.b
    description: Atomic compare and swap of a byte.
    format: 3R_atomic
    opcode: 0x38580000
    extension: lamcas
    does: |
      let old = locked8[rj]
      if old == rd[7:0] { mem8[rj] = rk[7:0] }
      rd = sext(old)

  - name: amcas.h
    description: Atomic compare and swap of a halfword.
    format: 3R_atomic
    opcode: 0x38588000
    extension: lamcas
    does: |
      let old = locked16[aligned(rj, 2)]
      if old == rd[15:0] { mem16[rj] = rk[15:0] }
      rd = sext(old)

  - name: amcas.w
    description: Atomic compare and swap of a word.
    format: 3R_atomic
    opcode: 0x38590000
    extension: lamcas
    does: |
      let old = locked32[aligned(rj, 4)]
      if old == rd[31:0] { mem32[rj] = rk[31:0] }
      rd = sext(old)

  - name: amcas.d
    description: Atomic compare and swap of a doubleword.
    format: 3R_atomic
    opcode: 0x38598000
    extension: lamcas
    does: |
      let old = locked64[aligned(rj, 8)]
      if old == rd { mem64[rj] = rk }
      rd = old

  - name: amswap_db.b
    description: Atomic swap of a byte, with a barrier.
    format: 3R_atomic
    opcode: 0x385e0000
    extension: lam_bh
    does: |
      let old = locked8[rj]
      mem8[rj] = rk[7:0]
      rd = sext(old)

  - name: amswap_db.h
    description: Atomic swap of a halfword, with a barrier.
    format: 3R_atomic
    opcode: 0x385e8000
    extension: lam_bh
    does: |
      let old = locked16[aligned(rj, 2)]
      mem16[rj] = rk[15:0]
      rd = sext(old)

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

  - name: amadd_db.b
    description: Atomic add of a byte, with a barrier.
    format: 3R_atomic
    opcode: 0x385f0000
    extension: lam_bh
    does: |
      let old = locked8[rj]
      mem8[rj] = old + rk[7:0]
      rd = sext(old)

  - name: amadd_db.h
    description: Atomic add of a halfword, with a barrier.
    format: 3R_atomic
    opcode: 0x385f8000
    extension: lam_bh
    does: |
      let old = locked16[aligned(rj, 2)]
      mem16[rj] = old + rk[15:0]
      rd = sext(old)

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

  - name: amcas_db.b
    description: Atomic compare and swap of a byte, with a barrier.
    format: 3R_atomic
    opcode: 0x385a0000
    extension: lamcas
    does: |
      let old = locked8[rj]
      if old == rd[7:0] { mem8[rj] = rk[7:0] }
      rd = sext(old)

  - name: amcas_db.h
    description: Atomic compare and swap of a halfword, with a barrier.
    format: 3R_atomic
    opcode: 0x385a8000
    extension: lamcas
    does: |
      let old = locked16[aligned(rj, 2)]
      if old == rd[15:0] { mem16[rj] = rk[15:0] }
      rd = sext(old)

  - name: amcas_db.w
    description: Atomic compare and swap of a word, with a barrier.
    format: 3R_atomic
    opcode: 0x385b0000
    extension: lamcas
    does: |
      let old = locked32[aligned(rj, 4)]
      if old == rd[31:0] { mem32[rj] = rk[31:0] }
      rd = sext(old)

  - name: amcas_db.d
    description: Atomic compare and swap of a doubleword, with a barrier.
    format: 3R_atomic
    opcode: 0x385b8000
    extension: lamcas
    does: |
      let old = locked64[aligned(rj, 8)]
      if old == rd { mem64[rj] = rk }
      rd = old
