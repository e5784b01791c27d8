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
    examples:
      - { fj: 0x3fc00000, fk: 0x40100000, then: { fd: 0xffffffff40700000, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x33000000, FCSR.RM: 2, then: { fd: 0xffffffff3f800001, FCSR.Cause: 1, FCSR.Flags: 1 } }

  - name: fsub.s
    description: Subtract singles.
    format: 3F
    opcode: 0x01028000
    extension: fp
    does: fd = single_result(f32_sub(fj[31:0], fk[31:0], FCSR.RM))
    examples:
      - { fj: 0x3f800000, fk: 0x3f800000, FCSR.RM: 3, then: { fd: 0xffffffff80000000, FCSR.Cause: 0 } }
      - { fj: 0x7f800000, fk: 0x7f800000, then: { fd: 0xffffffff7fc00000, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fmul.s
    description: Multiply singles.
    format: 3F
    opcode: 0x01048000
    extension: fp
    does: fd = single_result(f32_mul(fj[31:0], fk[31:0], FCSR.RM))
    examples:
      - { fj: 0x7f7fffff, fk: 0x40000000, FCSR.RM: 1, then: { fd: 0xffffffff7f7fffff, FCSR.Cause: 5, FCSR.Flags: 5 } }
      - { fd: 7, fj: 0x800000, fk: 0x3f000000, FCSR.Enables: 2, then: { raises: FPE, fd: 7, FCSR.Cause: 2, FCSR.Flags: 0 } }

  - name: fdiv.s
    description: Divide singles.
    format: 3F
    opcode: 0x01068000
    extension: fp
    does: fd = single_result(f32_div(fj[31:0], fk[31:0], FCSR.RM))
    examples:
      - { fj: 0x3f800000, fk: 0x40400000, then: { fd: 0xffffffff3eaaaaab, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fd: 7, fj: 0x3f800000, fk: 0, FCSR.Enables: 8, then: { raises: FPE, fd: 7, FCSR.Cause: 8, FCSR.Flags: 0 } }

  - name: fmadd.s
    description: Fused multiply and add of singles.
    format: 4F
    opcode: 0x08100000
    extension: fp
    does: fd = single_result(f32_fma(fj[31:0], fk[31:0], fa[31:0], 0, 0, FCSR.RM))
    examples:
      - { fj: 0x3f800001, fk: 0x3f7ffffe, fa: 0xbf800000, then: { fd: 0xffffffffa8800000, FCSR.Cause: 0 } }
      - { fj: 0, fk: 0x7f800000, fa: 0x7fc00001, then: { fd: 0xffffffff7fc00001, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fmsub.s
    description: Fused multiply and subtract of singles.
    format: 4F
    opcode: 0x08500000
    extension: fp
    does: fd = single_result(f32_fma(fj[31:0], fk[31:0], fa[31:0], 1, 0, FCSR.RM))
    examples:
      - { fj: 0x40000000, fk: 0x40400000, fa: 0x3f800000, then: { fd: 0xffffffff40a00000, FCSR.Cause: 0 } }
      - { fj: 0x7fc00003, fk: 0x3f800000, fa: 0x7fc00001, then: { fd: 0xffffffff7fc00001, FCSR.Cause: 0 } }

  - name: fnmadd.s
    description: Negated fused multiply and add of singles.
    format: 4F
    opcode: 0x08900000
    extension: fp
    does: fd = single_result(f32_fma(fj[31:0], fk[31:0], fa[31:0], 0, 1, FCSR.RM))
    examples:
      - { fj: 0x40000000, fk: 0x40400000, fa: 0xc0c00000, then: { fd: 0xffffffff80000000, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x3f800000, fa: 0x33000000, FCSR.RM: 2, then: { fd: 0xffffffffbf800001, FCSR.Cause: 1, FCSR.Flags: 1 } }

  - name: fnmsub.s
    description: Negated fused multiply and subtract of singles.
    format: 4F
    opcode: 0x08d00000
    extension: fp
    does: fd = single_result(f32_fma(fj[31:0], fk[31:0], fa[31:0], 1, 1, FCSR.RM))
    examples:
      - { fj: 0x40000000, fk: 0x40400000, fa: 0x3f800000, then: { fd: 0xffffffffc0a00000, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7f800002, fa: 0x7fc00001, then: { fd: 0xffffffff7fc00002, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fmax.s
    description: The greater of two singles.
    format: 3F
    opcode: 0x01088000
    extension: fp
    does: fd = single_result(f32_choose(fj[31:0], fk[31:0], 1, 0))
    examples:
      - { fj: 0x80000000, fk: 0, then: { fd: 0xffffffff00000000, FCSR.Cause: 0 } }
      - { fj: 0x7fc00001, fk: 0xbf800000, then: { fd: 0xffffffffbf800000, FCSR.Cause: 0 } }

  - name: fmin.s
    description: The lesser of two singles.
    format: 3F
    opcode: 0x010a8000
    extension: fp
    does: fd = single_result(f32_choose(fj[31:0], fk[31:0], 0, 0))
    examples:
      - { fj: 0, fk: 0x80000000, then: { fd: 0xffffffff80000000, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7f800002, then: { fd: 0xffffffff7fc00002, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fmaxa.s
    description: The greater in magnitude of two singles.
    format: 3F
    opcode: 0x010c8000
    extension: fp
    does: fd = single_result(f32_choose(fj[31:0], fk[31:0], 1, 1))
    examples:
      - { fj: 0xc0400000, fk: 0x40000000, then: { fd: 0xffffffffc0400000, FCSR.Cause: 0 } }
      - { fj: 0xc0000000, fk: 0x40000000, then: { fd: 0xffffffff40000000, FCSR.Cause: 0 } }

  - name: fmina.s
    description: The lesser in magnitude of two singles.
    format: 3F
    opcode: 0x010e8000
    extension: fp
    does: fd = single_result(f32_choose(fj[31:0], fk[31:0], 0, 1))
    examples:
      - { fj: 0xc0400000, fk: 0x40000000, then: { fd: 0xffffffff40000000, FCSR.Cause: 0 } }
      - { fj: 0x40000000, fk: 0xc0000000, then: { fd: 0xffffffffc0000000, FCSR.Cause: 0 } }

  - name: fabs.s
    description: Clear the sign of a single.
    format: 2F
    opcode: 0x01140400
    extension: fp
    does: fd = boxed(zext(fj[30:0]))
    examples:
      - { fj: 0xc0000000, then: { fd: 0xffffffff40000000 } }

  - name: fneg.s
    description: Invert the sign of a single.
    format: 2F
    opcode: 0x01141400
    extension: fp
    does: fd = boxed(cat(~fj[31], fj[30:0]))
    examples:
      - { fj: 0x7f800002, then: { fd: 0xffffffffff800002 } }

  - name: fcopysign.s
    description: Give a single the sign of another.
    format: 3F
    opcode: 0x01128000
    extension: fp
    does: fd = cat(fk[63:31], fj[30:0]) # The manual leaves the high half open. This is QEMU's.
    examples:
      - { fj: 0x40000000, fk: 0x80000000, then: { fd: 0xc0000000 } }

  - name: fsqrt.s
    description: Square root of a single.
    format: 2F
    opcode: 0x01144400
    extension: fp
    does: fd = single_result(f32_sqrt(fj[31:0], FCSR.RM))
    examples:
      - { fj: 0x40000000, then: { fd: 0xffffffff3fb504f3, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0xbf800000, then: { fd: 0xffffffff7fc00000, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: frecip.s
    description: Reciprocal of a single.
    format: 2F
    opcode: 0x01145400
    extension: fp
    does: fd = single_result(f32_div(SINGLE_ONE, fj[31:0], FCSR.RM))
    examples:
      - { fj: 0x40400000, then: { fd: 0xffffffff3eaaaaab, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x80000000, then: { fd: 0xffffffffff800000, FCSR.Cause: 8, FCSR.Flags: 8 } }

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
    examples:
      - { fj: 0x40000000, then: { fd: 0xffffffff3f3504f3, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0, then: { fd: 0xffffffff7f800000, FCSR.Cause: 8, FCSR.Flags: 8 } }

  - name: frecipe.s
    description: Reciprocal of a single, estimated.
    format: 2F
    opcode: 0x01147400
    extension: frecipe
    does: fd = single_result(f32_div(SINGLE_ONE, fj[31:0], FCSR.RM))
    examples:
      - { fj: 0x41000000, then: { fd: 0xffffffff3e000000, FCSR.Cause: 0 } }
      - { fj: 0x80000000, then: { fd: 0xffffffffff800000, FCSR.Cause: 8, FCSR.Flags: 8 } }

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
    examples:
      - { fj: 0x41800000, then: { fd: 0xffffffff3e800000, FCSR.Cause: 0 } }
      - { fj: 0xbf800000, then: { fd: 0xffffffff7fc00000, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fscaleb.s
    description: Multiply a single by a power of two.
    format: 3F
    opcode: 0x01108000
    extension: fp
    does: fd = single_result(f32_scale(fj[31:0], sext(fk[31:0]), FCSR.RM))
    examples:
      - { fj: 0x3fc00000, fk: 4, then: { fd: 0xffffffff41c00000, FCSR.Cause: 0 } }
      - { fj: 0x800001, fk: 0xffffffff, then: { fd: 0xffffffff00400000, FCSR.Cause: 3, FCSR.Flags: 3 } }

  - name: flogb.s
    description: The exponent of a single.
    format: 2F
    opcode: 0x01142400
    extension: fp
    does: fd = single_result(f32_logb(fj[31:0]))
    examples:
      - { fj: 0x3f400000, then: { fd: 0xffffffffbf800000, FCSR.Cause: 0 } }
      - { fj: 0, then: { fd: 0xffffffffff800000, FCSR.Cause: 8, FCSR.Flags: 8 } }

  - name: fclass.s
    description: Classify a single.
    format: 2F
    opcode: 0x01143400
    extension: fp
    does: fd = zext(f32_class(fj[31:0]))
    examples:
      - { fj: 0x80000001, then: { fd: 0x10 } }
      - { fj: 0x7f800002, then: { fd: 1 } }

  - name: fadd.d
    description: Add doubles.
    format: 3F
    opcode: 0x01010000
    extension: fp
    does: fd = double_result(f64_add(fj, fk, FCSR.RM))
    examples:
      - { fj: 0x3ff8000000000000, fk: 0x4002000000000000, then: { fd: 0x400e000000000000, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x3c90000000000000, FCSR.RM: 2, then: { fd: 0x3ff0000000000001, FCSR.Cause: 1, FCSR.Flags: 1 } }

  - name: fsub.d
    description: Subtract doubles.
    format: 3F
    opcode: 0x01030000
    extension: fp
    does: fd = double_result(f64_sub(fj, fk, FCSR.RM))
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x3ff0000000000000, FCSR.RM: 3, then: { fd: 0x8000000000000000, FCSR.Cause: 0 } }
      - { fj: 0x7ff0000000000000, fk: 0x7ff0000000000000, then: { fd: 0x7ff8000000000000, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fmul.d
    description: Multiply doubles.
    format: 3F
    opcode: 0x01050000
    extension: fp
    does: fd = double_result(f64_mul(fj, fk, FCSR.RM))
    examples:
      - { fj: 0x7fefffffffffffff, fk: 0x4000000000000000, FCSR.RM: 1, then: { fd: 0x7fefffffffffffff, FCSR.Cause: 5, FCSR.Flags: 5 } }
      - { fd: 7, fj: 0x10000000000000, fk: 0x3fe0000000000000, FCSR.Enables: 2, then: { raises: FPE, fd: 7, FCSR.Cause: 2, FCSR.Flags: 0 } }

  - name: fdiv.d
    description: Divide doubles.
    format: 3F
    opcode: 0x01070000
    extension: fp
    does: fd = double_result(f64_div(fj, fk, FCSR.RM))
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x4008000000000000, then: { fd: 0x3fd5555555555555, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fd: 7, fj: 0x3ff0000000000000, fk: 0, FCSR.Enables: 8, then: { raises: FPE, fd: 7, FCSR.Cause: 8, FCSR.Flags: 0 } }

  - name: fmadd.d
    description: Fused multiply and add of doubles.
    format: 4F
    opcode: 0x08200000
    extension: fp
    does: fd = double_result(f64_fma(fj, fk, fa, 0, 0, FCSR.RM))
    examples:
      - { fj: 0x3ff0000000000001, fk: 0x3feffffffffffffe, fa: 0xbff0000000000000, then: { fd: 0xb970000000000000, FCSR.Cause: 0 } }
      - { fj: 0, fk: 0x7ff0000000000000, fa: 0x7ff8000000000001, then: { fd: 0x7ff8000000000001, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fmsub.d
    description: Fused multiply and subtract of doubles.
    format: 4F
    opcode: 0x08600000
    extension: fp
    does: fd = double_result(f64_fma(fj, fk, fa, 1, 0, FCSR.RM))
    examples:
      - { fj: 0x4000000000000000, fk: 0x4008000000000000, fa: 0x3ff0000000000000, then: { fd: 0x4014000000000000, FCSR.Cause: 0 } }
      - { fj: 0x7ff8000000000003, fk: 0x3ff0000000000000, fa: 0x7ff8000000000001, then: { fd: 0x7ff8000000000001, FCSR.Cause: 0 } }

  - name: fnmadd.d
    description: Negated fused multiply and add of doubles.
    format: 4F
    opcode: 0x08a00000
    extension: fp
    does: fd = double_result(f64_fma(fj, fk, fa, 0, 1, FCSR.RM))
    examples:
      - { fj: 0x4000000000000000, fk: 0x4008000000000000, fa: 0xc018000000000000, then: { fd: 0x8000000000000000, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x3ff0000000000000, fa: 0x3c90000000000000, FCSR.RM: 2, then: { fd: 0xbff0000000000001, FCSR.Cause: 1, FCSR.Flags: 1 } }

  - name: fnmsub.d
    description: Negated fused multiply and subtract of doubles.
    format: 4F
    opcode: 0x08e00000
    extension: fp
    does: fd = double_result(f64_fma(fj, fk, fa, 1, 1, FCSR.RM))
    examples:
      - { fj: 0x4000000000000000, fk: 0x4008000000000000, fa: 0x3ff0000000000000, then: { fd: 0xc014000000000000, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff0000000000002, fa: 0x7ff8000000000001, then: { fd: 0x7ff8000000000002, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fmax.d
    description: The greater of two doubles.
    format: 3F
    opcode: 0x01090000
    extension: fp
    does: fd = double_result(f64_choose(fj, fk, 1, 0))
    examples:
      - { fj: 0x8000000000000000, fk: 0, then: { fd: 0, FCSR.Cause: 0 } }
      - { fj: 0x7ff8000000000001, fk: 0xbff0000000000000, then: { fd: 0xbff0000000000000, FCSR.Cause: 0 } }

  - name: fmin.d
    description: The lesser of two doubles.
    format: 3F
    opcode: 0x010b0000
    extension: fp
    does: fd = double_result(f64_choose(fj, fk, 0, 0))
    examples:
      - { fj: 0, fk: 0x8000000000000000, then: { fd: 0x8000000000000000, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff0000000000002, then: { fd: 0x7ff8000000000002, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fmaxa.d
    description: The greater in magnitude of two doubles.
    format: 3F
    opcode: 0x010d0000
    extension: fp
    does: fd = double_result(f64_choose(fj, fk, 1, 1))
    examples:
      - { fj: 0xc008000000000000, fk: 0x4000000000000000, then: { fd: 0xc008000000000000, FCSR.Cause: 0 } }
      - { fj: 0xc000000000000000, fk: 0x4000000000000000, then: { fd: 0x4000000000000000, FCSR.Cause: 0 } }

  - name: fmina.d
    description: The lesser in magnitude of two doubles.
    format: 3F
    opcode: 0x010f0000
    extension: fp
    does: fd = double_result(f64_choose(fj, fk, 0, 1))
    examples:
      - { fj: 0xc008000000000000, fk: 0x4000000000000000, then: { fd: 0x4000000000000000, FCSR.Cause: 0 } }
      - { fj: 0x4000000000000000, fk: 0xc000000000000000, then: { fd: 0xc000000000000000, FCSR.Cause: 0 } }

  - name: fabs.d
    description: Clear the sign of a double.
    format: 2F
    opcode: 0x01140800
    extension: fp
    does: fd = zext(fj[62:0])
    examples:
      - { fj: 0xc000000000000000, then: { fd: 0x4000000000000000 } }

  - name: fneg.d
    description: Invert the sign of a double.
    format: 2F
    opcode: 0x01141800
    extension: fp
    does: fd = cat(~fj[63], fj[62:0])
    examples:
      - { fj: 0x7ff0000000000002, then: { fd: 0xfff0000000000002 } }

  - name: fcopysign.d
    description: Give a double the sign of another.
    format: 3F
    opcode: 0x01130000
    extension: fp
    does: fd = cat(fk[63], fj[62:0])
    examples:
      - { fj: 0x4000000000000000, fk: 0x8000000000000000, then: { fd: 0xc000000000000000 } }

  - name: fsqrt.d
    description: Square root of a double.
    format: 2F
    opcode: 0x01144800
    extension: fp
    does: fd = double_result(f64_sqrt(fj, FCSR.RM))
    examples:
      - { fj: 0x4000000000000000, then: { fd: 0x3ff6a09e667f3bcd, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0xbff0000000000000, then: { fd: 0x7ff8000000000000, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: frecip.d
    description: Reciprocal of a double.
    format: 2F
    opcode: 0x01145800
    extension: fp
    does: fd = double_result(f64_div(DOUBLE_ONE, fj, FCSR.RM))
    examples:
      - { fj: 0x4008000000000000, then: { fd: 0x3fd5555555555555, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0x8000000000000000, then: { fd: 0xfff0000000000000, FCSR.Cause: 8, FCSR.Flags: 8 } }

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
    examples:
      - { fj: 0x4000000000000000, then: { fd: 0x3fe6a09e667f3bcc, FCSR.Cause: 1, FCSR.Flags: 1 } }
      - { fj: 0, then: { fd: 0x7ff0000000000000, FCSR.Cause: 8, FCSR.Flags: 8 } }

  - name: frecipe.d
    description: Reciprocal of a double, estimated.
    format: 2F
    opcode: 0x01147800
    extension: frecipe
    does: fd = double_result(f64_div(DOUBLE_ONE, fj, FCSR.RM))
    examples:
      - { fj: 0x4020000000000000, then: { fd: 0x3fc0000000000000, FCSR.Cause: 0 } }
      - { fj: 0x8000000000000000, then: { fd: 0xfff0000000000000, FCSR.Cause: 8, FCSR.Flags: 8 } }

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
    examples:
      - { fj: 0x4030000000000000, then: { fd: 0x3fd0000000000000, FCSR.Cause: 0 } }
      - { fj: 0xbff0000000000000, then: { fd: 0x7ff8000000000000, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fscaleb.d
    description: Multiply a double by a power of two.
    format: 3F
    opcode: 0x01110000
    extension: fp
    does: fd = double_result(f64_scale(fj, fk, FCSR.RM))
    examples:
      - { fj: 0x3ff8000000000000, fk: 4, then: { fd: 0x4038000000000000, FCSR.Cause: 0 } }
      - { fj: 0x10000000000001, fk: 0xffffffffffffffff, then: { fd: 0x8000000000000, FCSR.Cause: 3, FCSR.Flags: 3 } }

  - name: flogb.d
    description: The exponent of a double.
    format: 2F
    opcode: 0x01142800
    extension: fp
    does: fd = double_result(f64_logb(fj))
    examples:
      - { fj: 0x3fe8000000000000, then: { fd: 0xbff0000000000000, FCSR.Cause: 0 } }
      - { fj: 0, then: { fd: 0xfff0000000000000, FCSR.Cause: 8, FCSR.Flags: 8 } }

  - name: fclass.d
    description: Classify a double.
    format: 2F
    opcode: 0x01143800
    extension: fp
    does: fd = zext(f64_class(fj))
    examples:
      - { fj: 0x8000000000000001, then: { fd: 0x10 } }
      - { fj: 0x7ff0000000000002, then: { fd: 1 } }
