# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

instructions:
  - name: fcvt.s.d
    description: Convert a double to a single.
    format: 2F
    opcode: 0x01191800
    extension: fp
    does: fd = single_result(f64_to_f32(fj, FCSR.RM))

  - name: fcvt.d.s
    description: Convert a single to a double.
    format: 2F
    opcode: 0x01192400
    extension: fp
    does: fd = double_result(f32_to_f64(fj[31:0]))

  - name: ffint.s.w
    description: Convert a signed word to a single.
    format: 2F
    opcode: 0x011d1000
    extension: fp
    does: fd = single_result(f32_from_i64(sext(fj[31:0]), FCSR.RM))

  - name: ftint.w.s
    description: Convert a single to a signed word, rounding as FCSR says.
    format: 2F
    opcode: 0x011b0400
    extension: fp
    does: fd = double_result(sext(f32_to_i32(fj[31:0], FCSR.RM)))

  - name: ftintrm.w.s
    description: Convert a single to a signed word, rounding down.
    format: 2F
    opcode: 0x011a0400
    extension: fp
    does: fd = double_result(sext(f32_to_i32(fj[31:0], DOWNWARD)))

  - name: ftintrp.w.s
    description: Convert a single to a signed word, rounding up.
    format: 2F
    opcode: 0x011a4400
    extension: fp
    does: fd = double_result(sext(f32_to_i32(fj[31:0], UPWARD)))

  - name: ftintrz.w.s
    description: Convert a single to a signed word, rounding toward zero.
    format: 2F
    opcode: 0x011a8400
    extension: fp
    does: fd = double_result(sext(f32_to_i32(fj[31:0], TOWARD_ZERO)))

  - name: ftintrne.w.s
    description: Convert a single to a signed word, rounding to nearest.
    format: 2F
    opcode: 0x011ac400
    extension: fp
    does: fd = double_result(sext(f32_to_i32(fj[31:0], TO_NEAREST)))

  - name: ffint.s.l
    description: Convert a signed doubleword to a single.
    format: 2F
    opcode: 0x011d1800
    extension: fp
    does: fd = single_result(f32_from_i64(fj, FCSR.RM))

  - name: ftint.l.s
    description: Convert a single to a signed doubleword, rounding as FCSR says.
    format: 2F
    opcode: 0x011b2400
    extension: fp
    does: fd = double_result(f32_to_i64(fj[31:0], FCSR.RM))

  - name: ftintrm.l.s
    description: Convert a single to a signed doubleword, rounding down.
    format: 2F
    opcode: 0x011a2400
    extension: fp
    does: fd = double_result(f32_to_i64(fj[31:0], DOWNWARD))

  - name: ftintrp.l.s
    description: Convert a single to a signed doubleword, rounding up.
    format: 2F
    opcode: 0x011a6400
    extension: fp
    does: fd = double_result(f32_to_i64(fj[31:0], UPWARD))

  - name: ftintrz.l.s
    description: Convert a single to a signed doubleword, rounding toward zero.
    format: 2F
    opcode: 0x011aa400
    extension: fp
    does: fd = double_result(f32_to_i64(fj[31:0], TOWARD_ZERO))

  - name: ftintrne.l.s
    description: Convert a single to a signed doubleword, rounding to nearest.
    format: 2F
    opcode: 0x011ae400
    extension: fp
    does: fd = double_result(f32_to_i64(fj[31:0], TO_NEAREST))

  - name: frint.s
    description: Round a single to an integral value.
    format: 2F
    opcode: 0x011e4400
    extension: fp
    does: fd = single_result(f32_round(fj[31:0], FCSR.RM))

  - name: ffint.d.w
    description: Convert a signed word to a double.
    format: 2F
    opcode: 0x011d2000
    extension: fp
    does: fd = double_result(f64_from_i64(sext(fj[31:0]), FCSR.RM))

  - name: ftint.w.d
    description: Convert a double to a signed word, rounding as FCSR says.
    format: 2F
    opcode: 0x011b0800
    extension: fp
    does: fd = double_result(sext(f64_to_i32(fj, FCSR.RM)))

  - name: ftintrm.w.d
    description: Convert a double to a signed word, rounding down.
    format: 2F
    opcode: 0x011a0800
    extension: fp
    does: fd = double_result(sext(f64_to_i32(fj, DOWNWARD)))

  - name: ftintrp.w.d
    description: Convert a double to a signed word, rounding up.
    format: 2F
    opcode: 0x011a4800
    extension: fp
    does: fd = double_result(sext(f64_to_i32(fj, UPWARD)))

  - name: ftintrz.w.d
    description: Convert a double to a signed word, rounding toward zero.
    format: 2F
    opcode: 0x011a8800
    extension: fp
    does: fd = double_result(sext(f64_to_i32(fj, TOWARD_ZERO)))

  - name: ftintrne.w.d
    description: Convert a double to a signed word, rounding to nearest.
    format: 2F
    opcode: 0x011ac800
    extension: fp
    does: fd = double_result(sext(f64_to_i32(fj, TO_NEAREST)))

  - name: ffint.d.l
    description: Convert a signed doubleword to a double.
    format: 2F
    opcode: 0x011d2800
    extension: fp
    does: fd = double_result(f64_from_i64(fj, FCSR.RM))

  - name: ftint.l.d
    description: Convert a double to a signed doubleword, rounding as FCSR says.
    format: 2F
    opcode: 0x011b2800
    extension: fp
    does: fd = double_result(f64_to_i64(fj, FCSR.RM))

  - name: ftintrm.l.d
    description: Convert a double to a signed doubleword, rounding down.
    format: 2F
    opcode: 0x011a2800
    extension: fp
    does: fd = double_result(f64_to_i64(fj, DOWNWARD))

  - name: ftintrp.l.d
    description: Convert a double to a signed doubleword, rounding up.
    format: 2F
    opcode: 0x011a6800
    extension: fp
    does: fd = double_result(f64_to_i64(fj, UPWARD))

  - name: ftintrz.l.d
    description: Convert a double to a signed doubleword, rounding toward zero.
    format: 2F
    opcode: 0x011aa800
    extension: fp
    does: fd = double_result(f64_to_i64(fj, TOWARD_ZERO))

  - name: ftintrne.l.d
    description: Convert a double to a signed doubleword, rounding to nearest.
    format: 2F
    opcode: 0x011ae800
    extension: fp
    does: fd = double_result(f64_to_i64(fj, TO_NEAREST))

  - name: frint.d
    description: Round a double to an integral value.
    format: 2F
    opcode: 0x011e4800
    extension: fp
    does: fd = double_result(f64_round(fj, FCSR.RM))
