# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

extensions:
  - name: frecipe
    description: Reciprocal estimates (ISA 1.1). The exact result is within their error bound, so that is what they give.
    needs: [fp]
    guard: if not EUEN.FPE { raise FPD }

constants:
  - { name: SINGLE_ONE, value: 0x3f800000 }
  - { name: DOUBLE_ONE, value: 0x3ff0000000000000 }

instructions:
  - name: fadd.s
    description: Add singles.
    format: 3F
    opcode: 0x01008000
    extension: fp
    does: fd = single_result(f32_add(fj[31:0], fk[31:0], FCSR.RM))

  - name: fsub.s
    description: Subtract singles.
    format: 3F
    opcode: 0x01028000
    extension: fp
    does: fd = single_result(f32_sub(fj[31:0], fk[31:0], FCSR.RM))

  - name: fmul.s
    description: Multiply singles.
    format: 3F
    opcode: 0x01048000
    extension: fp
    does: fd = single_result(f32_mul(fj[31:0], fk[31:0], FCSR.RM))

  - name: fdiv.s
    description: Divide singles.
    format: 3F
    opcode: 0x01068000
    extension: fp
    does: fd = single_result(f32_div(fj[31:0], fk[31:0], FCSR.RM))

  - name: fmadd.s
    description: Fused multiply and add of singles.
    format: 4F
    opcode: 0x08100000
    extension: fp
    does: fd = single_result(f32_fma(fj[31:0], fk[31:0], fa[31:0], 0, 0, FCSR.RM))

  - name: fmsub.s
    description: Fused multiply and subtract of singles.
    format: 4F
    opcode: 0x08500000
    extension: fp
    does: fd = single_result(f32_fma(fj[31:0], fk[31:0], fa[31:0], 1, 0, FCSR.RM))

  - name: fnmadd.s
    description: Negated fused multiply and add of singles.
    format: 4F
    opcode: 0x08900000
    extension: fp
    does: fd = single_result(f32_fma(fj[31:0], fk[31:0], fa[31:0], 0, 1, FCSR.RM))

  - name: fnmsub.s
    description: Negated fused multiply and subtract of singles.
    format: 4F
    opcode: 0x08d00000
    extension: fp
    does: fd = single_result(f32_fma(fj[31:0], fk[31:0], fa[31:0], 1, 1, FCSR.RM))

  - name: fmax.s
    description: The greater of two singles.
    format: 3F
    opcode: 0x01088000
    extension: fp
    does: fd = single_result(f32_choose(fj[31:0], fk[31:0], 1, 0))

  - name: fmin.s
    description: The lesser of two singles.
    format: 3F
    opcode: 0x010a8000
    extension: fp
    does: fd = single_result(f32_choose(fj[31:0], fk[31:0], 0, 0))

  - name: fmaxa.s
    description: The greater in magnitude of two singles.
    format: 3F
    opcode: 0x010c8000
    extension: fp
    does: fd = single_result(f32_choose(fj[31:0], fk[31:0], 1, 1))

  - name: fmina.s
    description: The lesser in magnitude of two singles.
    format: 3F
    opcode: 0x010e8000
    extension: fp
    does: fd = single_result(f32_choose(fj[31:0], fk[31:0], 0, 1))

  - name: fabs.s
    description: Clear the sign of a single.
    format: 2F
    opcode: 0x01140400
    extension: fp
    does: fd = boxed(zext(fj[30:0]))

  - name: fneg.s
    description: Invert the sign of a single.
    format: 2F
    opcode: 0x01141400
    extension: fp
    does: fd = boxed(cat(~fj[31], fj[30:0]))

  - name: fcopysign.s
    description: Give a single the sign of another.
    format: 3F
    opcode: 0x01128000
    extension: fp
    does: fd = boxed(cat(fk[31], fj[30:0]))

  - name: fsqrt.s
    description: Square root of a single.
    format: 2F
    opcode: 0x01144400
    extension: fp
    does: fd = single_result(f32_sqrt(fj[31:0], FCSR.RM))

  - name: frecip.s
    description: Reciprocal of a single.
    format: 2F
    opcode: 0x01145400
    extension: fp
    does: fd = single_result(f32_div(SINGLE_ONE, fj[31:0], FCSR.RM))

  - name: frsqrt.s
    description: Reciprocal of the square root of a single.
    format: 2F
    opcode: 0x01146400
    extension: fp
    does: |
      let root = f32_sqrt(fj[31:0], FCSR.RM)
      let earlier = float_raised
      let result = f32_div(SINGLE_ONE, root, FCSR.RM)
      signal(earlier | float_raised)
      fd = boxed(result)

  - name: frecipe.s
    description: Reciprocal of a single, estimated.
    format: 2F
    opcode: 0x01147400
    extension: frecipe
    does: fd = single_result(f32_div(SINGLE_ONE, fj[31:0], FCSR.RM))

  - name: frsqrte.s
    description: Reciprocal of the square root of a single, estimated.
    format: 2F
    opcode: 0x01148400
    extension: frecipe
    does: |
      let root = f32_sqrt(fj[31:0], FCSR.RM)
      let earlier = float_raised
      let result = f32_div(SINGLE_ONE, root, FCSR.RM)
      signal(earlier | float_raised)
      fd = boxed(result)

  - name: fscaleb.s
    description: Multiply a single by a power of two.
    format: 3F
    opcode: 0x01108000
    extension: fp
    does: fd = single_result(f32_scale(fj[31:0], sext(fk[31:0]), FCSR.RM))

  - name: flogb.s
    description: The exponent of a single.
    format: 2F
    opcode: 0x01142400
    extension: fp
    does: fd = single_result(f32_logb(fj[31:0]))

  - name: fclass.s
    description: Classify a single.
    format: 2F
    opcode: 0x01143400
    extension: fp
    does: fd = zext(f32_class(fj[31:0]))

  - name: fadd.d
    description: Add doubles.
    format: 3F
    opcode: 0x01010000
    extension: fp
    does: fd = double_result(f64_add(fj, fk, FCSR.RM))

  - name: fsub.d
    description: Subtract doubles.
    format: 3F
    opcode: 0x01030000
    extension: fp
    does: fd = double_result(f64_sub(fj, fk, FCSR.RM))

  - name: fmul.d
    description: Multiply doubles.
    format: 3F
    opcode: 0x01050000
    extension: fp
    does: fd = double_result(f64_mul(fj, fk, FCSR.RM))

  - name: fdiv.d
    description: Divide doubles.
    format: 3F
    opcode: 0x01070000
    extension: fp
    does: fd = double_result(f64_div(fj, fk, FCSR.RM))

  - name: fmadd.d
    description: Fused multiply and add of doubles.
    format: 4F
    opcode: 0x08200000
    extension: fp
    does: fd = double_result(f64_fma(fj, fk, fa, 0, 0, FCSR.RM))

  - name: fmsub.d
    description: Fused multiply and subtract of doubles.
    format: 4F
    opcode: 0x08600000
    extension: fp
    does: fd = double_result(f64_fma(fj, fk, fa, 1, 0, FCSR.RM))

  - name: fnmadd.d
    description: Negated fused multiply and add of doubles.
    format: 4F
    opcode: 0x08a00000
    extension: fp
    does: fd = double_result(f64_fma(fj, fk, fa, 0, 1, FCSR.RM))

  - name: fnmsub.d
    description: Negated fused multiply and subtract of doubles.
    format: 4F
    opcode: 0x08e00000
    extension: fp
    does: fd = double_result(f64_fma(fj, fk, fa, 1, 1, FCSR.RM))

  - name: fmax.d
    description: The greater of two doubles.
    format: 3F
    opcode: 0x01090000
    extension: fp
    does: fd = double_result(f64_choose(fj, fk, 1, 0))

  - name: fmin.d
    description: The lesser of two doubles.
    format: 3F
    opcode: 0x010b0000
    extension: fp
    does: fd = double_result(f64_choose(fj, fk, 0, 0))

  - name: fmaxa.d
    description: The greater in magnitude of two doubles.
    format: 3F
    opcode: 0x010d0000
    extension: fp
    does: fd = double_result(f64_choose(fj, fk, 1, 1))

  - name: fmina.d
    description: The lesser in magnitude of two doubles.
    format: 3F
    opcode: 0x010f0000
    extension: fp
    does: fd = double_result(f64_choose(fj, fk, 0, 1))

  - name: fabs.d
    description: Clear the sign of a double.
    format: 2F
    opcode: 0x01140800
    extension: fp
    does: fd = zext(fj[62:0])

  - name: fneg.d
    description: Invert the sign of a double.
    format: 2F
    opcode: 0x01141800
    extension: fp
    does: fd = cat(~fj[63], fj[62:0])

  - name: fcopysign.d
    description: Give a double the sign of another.
    format: 3F
    opcode: 0x01130000
    extension: fp
    does: fd = cat(fk[63], fj[62:0])

  - name: fsqrt.d
    description: Square root of a double.
    format: 2F
    opcode: 0x01144800
    extension: fp
    does: fd = double_result(f64_sqrt(fj, FCSR.RM))

  - name: frecip.d
    description: Reciprocal of a double.
    format: 2F
    opcode: 0x01145800
    extension: fp
    does: fd = double_result(f64_div(DOUBLE_ONE, fj, FCSR.RM))

  - name: frsqrt.d
    description: Reciprocal of the square root of a double.
    format: 2F
    opcode: 0x01146800
    extension: fp
    does: |
      let root = f64_sqrt(fj, FCSR.RM)
      let earlier = float_raised
      let result = f64_div(DOUBLE_ONE, root, FCSR.RM)
      signal(earlier | float_raised)
      fd = result

  - name: frecipe.d
    description: Reciprocal of a double, estimated.
    format: 2F
    opcode: 0x01147800
    extension: frecipe
    does: fd = double_result(f64_div(DOUBLE_ONE, fj, FCSR.RM))

  - name: frsqrte.d
    description: Reciprocal of the square root of a double, estimated.
    format: 2F
    opcode: 0x01148800
    extension: frecipe
    does: |
      let root = f64_sqrt(fj, FCSR.RM)
      let earlier = float_raised
      let result = f64_div(DOUBLE_ONE, root, FCSR.RM)
      signal(earlier | float_raised)
      fd = result

  - name: fscaleb.d
    description: Multiply a double by a power of two.
    format: 3F
    opcode: 0x01110000
    extension: fp
    does: fd = double_result(f64_scale(fj, fk, FCSR.RM))

  - name: flogb.d
    description: The exponent of a double.
    format: 2F
    opcode: 0x01142800
    extension: fp
    does: fd = double_result(f64_logb(fj))

  - name: fclass.d
    description: Classify a double.
    format: 2F
    opcode: 0x01143800
    extension: fp
    does: fd = zext(f64_class(fj))
