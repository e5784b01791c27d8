# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

instructions:
  - name: fcvt.s.d
    description: Convert a double to a single.
    format: 2F
    opcode: 0x01191800
    extension: fp
    does: fd = single_result(f64_to_f32(fj, FCSR.RM))
    examples:
      - { fj: 0x3fb999999999999a, then: { fd: 0xffffffff3dcccccd, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x7ff4000000000002, then: { fd: 0xffffffff7fe00000, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcvt.d.s
    description: Convert a single to a double.
    format: 2F
    opcode: 0x01192400
    extension: fp
    does: fd = double_result(f32_to_f64(fj[31:0]))
    examples:
      - { fj: 0x3dcccccd, then: { fd: 0x3fb99999a0000000, FCSR.Cause: 0 } }
      - { fj: 0x7fa00002, then: { fd: 0x7ffc000040000000, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ffint.s.w
    description: Convert a signed word to a single.
    format: 2F
    opcode: 0x011d1000
    extension: fp
    does: fd = single_result(f32_from_i64(sext(fj[31:0]), FCSR.RM))
    examples:
      - { fj: 0xfffffffd, then: { fd: 0xffffffffc0400000, FCSR.Cause: 0 } }
      - { fj: 0x7fffffff, FCSR.RM: 1, then: { fd: 0xffffffff4effffff, FCSR.Cause: 1, FCSR.Flags: 1 } }

  - name: ftint.w.s
    description: Convert a single to a signed word, rounding as FCSR says.
    format: 2F
    opcode: 0x011b0400
    extension: fp
    does: fd = double_result(sext(f32_to_i32(fj[31:0], FCSR.RM)))
    examples:
      - { fj: 0xc0100000, FCSR.RM: 3, then: { fd: 0xfffffffffffffffd, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x7fc00001, then: { fd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrm.w.s
    description: Convert a single to a signed word, rounding down.
    format: 2F
    opcode: 0x011a0400
    extension: fp
    does: fd = double_result(sext(f32_to_i32(fj[31:0], DOWNWARD)))
    examples:
      - { fj: 0xc0100000, then: { fd: 0xfffffffffffffffd, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0xff800000, then: { fd: 0xffffffff80000000, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrp.w.s
    description: Convert a single to a signed word, rounding up.
    format: 2F
    opcode: 0x011a4400
    extension: fp
    does: fd = double_result(sext(f32_to_i32(fj[31:0], UPWARD)))
    examples:
      - { fj: 0x40100000, then: { fd: 3, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x4f000000, then: { fd: 0x7fffffff, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrz.w.s
    description: Convert a single to a signed word, rounding toward zero.
    format: 2F
    opcode: 0x011a8400
    extension: fp
    does: fd = double_result(zext(f32_to_i32(fj[31:0], TOWARD_ZERO))) # The manual leaves the high half open. This is QEMU's.
    examples:
      - { fj: 0xc0300000, then: { fd: 0xfffffffe, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x4f000000, then: { fd: 0x7fffffff, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrne.w.s
    description: Convert a single to a signed word, rounding to nearest.
    format: 2F
    opcode: 0x011ac400
    extension: fp
    does: fd = double_result(zext(f32_to_i32(fj[31:0], TO_NEAREST))) # The manual leaves the high half open. This is QEMU's.
    examples:
      - { fj: 0x40600000, FCSR.RM: 1, then: { fd: 4, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x4f000000, then: { fd: 0x7fffffff, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ffint.s.l
    description: Convert a signed doubleword to a single.
    format: 2F
    opcode: 0x011d1800
    extension: fp
    does: fd = single_result(f32_from_i64(fj, FCSR.RM))
    examples:
      - { fj: 0xfffffffffffffffd, then: { fd: 0xffffffffc0400000, FCSR.Cause: 0 } }
      - { fj: 0x7fffffffffffffff, FCSR.RM: 1, then: { fd: 0xffffffff5effffff, FCSR.Cause: 1, FCSR.Flags: 1 } }

  - name: ftint.l.s
    description: Convert a single to a signed doubleword, rounding as FCSR says.
    format: 2F
    opcode: 0x011b2400
    extension: fp
    does: fd = double_result(f32_to_i64(fj[31:0], FCSR.RM))
    examples:
      - { fj: 0xc0100000, FCSR.RM: 3, then: { fd: 0xfffffffffffffffd, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x7fc00001, then: { fd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrm.l.s
    description: Convert a single to a signed doubleword, rounding down.
    format: 2F
    opcode: 0x011a2400
    extension: fp
    does: fd = double_result(f32_to_i64(fj[31:0], DOWNWARD))
    examples:
      - { fj: 0xc0100000, then: { fd: 0xfffffffffffffffd, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0xff800000, then: { fd: 0x8000000000000000, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrp.l.s
    description: Convert a single to a signed doubleword, rounding up.
    format: 2F
    opcode: 0x011a6400
    extension: fp
    does: fd = double_result(f32_to_i64(fj[31:0], UPWARD))
    examples:
      - { fj: 0x40100000, then: { fd: 3, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x5f000000, then: { fd: 0x7fffffffffffffff, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrz.l.s
    description: Convert a single to a signed doubleword, rounding toward zero.
    format: 2F
    opcode: 0x011aa400
    extension: fp
    does: fd = double_result(f32_to_i64(fj[31:0], TOWARD_ZERO))
    examples:
      - { fj: 0xc0300000, then: { fd: 0xfffffffffffffffe, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x5f000000, then: { fd: 0x7fffffffffffffff, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrne.l.s
    description: Convert a single to a signed doubleword, rounding to nearest.
    format: 2F
    opcode: 0x011ae400
    extension: fp
    does: fd = double_result(f32_to_i64(fj[31:0], TO_NEAREST))
    examples:
      - { fj: 0x40600000, FCSR.RM: 1, then: { fd: 4, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x5f000000, then: { fd: 0x7fffffffffffffff, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: frint.s
    description: Round a single to an integral value.
    format: 2F
    opcode: 0x011e4400
    extension: fp
    does: fd = double_result(zext(f32_round(fj[31:0], FCSR.RM))) # The manual leaves the high half open. This is QEMU's.
    examples:
      - { fj: 0x40200000, then: { fd: 0x40000000, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0xbe800000, FCSR.RM: 2, then: { fd: 0x80000000, FCSR.Cause: 1, FCSR.Flags: 1 } }

  - name: ffint.d.w
    description: Convert a signed word to a double.
    format: 2F
    opcode: 0x011d2000
    extension: fp
    does: fd = double_result(f64_from_i64(sext(fj[31:0]), FCSR.RM))
    examples:
      - { fj: 0xfffffffd, then: { fd: 0xc008000000000000, FCSR.Cause: 0 } }
      - { fj: 0x7fffffff, FCSR.RM: 1, then: { fd: 0x41dfffffffc00000, FCSR.Cause: 0 } }

  - name: ftint.w.d
    description: Convert a double to a signed word, rounding as FCSR says.
    format: 2F
    opcode: 0x011b0800
    extension: fp
    does: fd = double_result(sext(f64_to_i32(fj, FCSR.RM)))
    examples:
      - { fj: 0xc002000000000000, FCSR.RM: 3, then: { fd: 0xfffffffffffffffd, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x7ff8000000000001, then: { fd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrm.w.d
    description: Convert a double to a signed word, rounding down.
    format: 2F
    opcode: 0x011a0800
    extension: fp
    does: fd = double_result(sext(f64_to_i32(fj, DOWNWARD)))
    examples:
      - { fj: 0xc002000000000000, then: { fd: 0xfffffffffffffffd, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0xfff0000000000000, then: { fd: 0xffffffff80000000, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrp.w.d
    description: Convert a double to a signed word, rounding up.
    format: 2F
    opcode: 0x011a4800
    extension: fp
    does: fd = double_result(sext(f64_to_i32(fj, UPWARD)))
    examples:
      - { fj: 0x4002000000000000, then: { fd: 3, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x41e0000000000000, then: { fd: 0x7fffffff, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrz.w.d
    description: Convert a double to a signed word, rounding toward zero.
    format: 2F
    opcode: 0x011a8800
    extension: fp
    does: fd = double_result(sext(f64_to_i32(fj, TOWARD_ZERO)))
    examples:
      - { fj: 0xc006000000000000, then: { fd: 0xfffffffffffffffe, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x41e0000000000000, then: { fd: 0x7fffffff, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrne.w.d
    description: Convert a double to a signed word, rounding to nearest.
    format: 2F
    opcode: 0x011ac800
    extension: fp
    does: fd = double_result(sext(f64_to_i32(fj, TO_NEAREST)))
    examples:
      - { fj: 0x400c000000000000, FCSR.RM: 1, then: { fd: 4, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x41e0000000000000, then: { fd: 0x7fffffff, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ffint.d.l
    description: Convert a signed doubleword to a double.
    format: 2F
    opcode: 0x011d2800
    extension: fp
    does: fd = double_result(f64_from_i64(fj, FCSR.RM))
    examples:
      - { fj: 0xfffffffffffffffd, then: { fd: 0xc008000000000000, FCSR.Cause: 0 } }
      - { fj: 0x7fffffffffffffff, FCSR.RM: 1, then: { fd: 0x43dfffffffffffff, FCSR.Cause: 1, FCSR.Flags: 1 } }

  - name: ftint.l.d
    description: Convert a double to a signed doubleword, rounding as FCSR says.
    format: 2F
    opcode: 0x011b2800
    extension: fp
    does: fd = double_result(f64_to_i64(fj, FCSR.RM))
    examples:
      - { fj: 0xc002000000000000, FCSR.RM: 3, then: { fd: 0xfffffffffffffffd, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x7ff8000000000001, then: { fd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrm.l.d
    description: Convert a double to a signed doubleword, rounding down.
    format: 2F
    opcode: 0x011a2800
    extension: fp
    does: fd = double_result(f64_to_i64(fj, DOWNWARD))
    examples:
      - { fj: 0xc002000000000000, then: { fd: 0xfffffffffffffffd, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0xfff0000000000000, then: { fd: 0x8000000000000000, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrp.l.d
    description: Convert a double to a signed doubleword, rounding up.
    format: 2F
    opcode: 0x011a6800
    extension: fp
    does: fd = double_result(f64_to_i64(fj, UPWARD))
    examples:
      - { fj: 0x4002000000000000, then: { fd: 3, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x43e0000000000000, then: { fd: 0x7fffffffffffffff, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrz.l.d
    description: Convert a double to a signed doubleword, rounding toward zero.
    format: 2F
    opcode: 0x011aa800
    extension: fp
    does: fd = double_result(f64_to_i64(fj, TOWARD_ZERO))
    examples:
      - { fj: 0xc006000000000000, then: { fd: 0xfffffffffffffffe, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x43e0000000000000, then: { fd: 0x7fffffffffffffff, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: ftintrne.l.d
    description: Convert a double to a signed doubleword, rounding to nearest.
    format: 2F
    opcode: 0x011ae800
    extension: fp
    does: fd = double_result(f64_to_i64(fj, TO_NEAREST))
    examples:
      - { fj: 0x400c000000000000, FCSR.RM: 1, then: { fd: 4, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x43e0000000000000, then: { fd: 0x7fffffffffffffff, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: frint.d
    description: Round a double to an integral value.
    format: 2F
    opcode: 0x011e4800
    extension: fp
    does: fd = double_result(f64_round(fj, FCSR.RM))
    examples:
      - { fj: 0x4004000000000000, then: { fd: 0x4000000000000000, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0xbfd0000000000000, FCSR.RM: 2, then: { fd: 0x8000000000000000, FCSR.Cause: 1, FCSR.Flags: 1 } }
