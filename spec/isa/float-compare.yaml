# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

constants:
  - { name: LESS, value: 1 }
  - { name: EQUAL, value: 2 }
  - { name: UNORDERED, value: 4 }
  - { name: GREATER, value: 8 }

procedures:
  - name: among
    description: Finishes a comparison, which holds if it found one of the wanted relations.
    params: { found: u4, wanted: u4 }
    returns: u1
    does: |
      signal(float_raised)
      return found & wanted != 0

instructions:
  - name: fcmp.caf.s
    description: Quiet comparison of singles, never true.
    format: 2F_compare
    opcode: 0x0c100000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 0), 0)
    examples:
      - { fj: 0x3f800000, fk: 0x3f800000, then: { cd: 0, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 0, FCSR.Cause: 0 } }

  - name: fcmp.saf.s
    description: Signalling comparison of singles, never true.
    format: 2F_compare
    opcode: 0x0c108000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 1), 0)
    examples:
      - { fj: 0x3f800000, fk: 0x3f800000, then: { cd: 0, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.clt.s
    description: Quiet comparison of singles, true if less.
    format: 2F_compare
    opcode: 0x0c110000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 0), LESS)
    examples:
      - { fj: 0x3f800000, fk: 0x40000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 0, FCSR.Cause: 0 } }

  - name: fcmp.slt.s
    description: Signalling comparison of singles, true if less.
    format: 2F_compare
    opcode: 0x0c118000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 1), LESS)
    examples:
      - { fj: 0x3f800000, fk: 0x40000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.ceq.s
    description: Quiet comparison of singles, true if equal.
    format: 2F_compare
    opcode: 0x0c120000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 0), EQUAL)
    examples:
      - { fj: 0, fk: 0x80000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 0, FCSR.Cause: 0 } }

  - name: fcmp.seq.s
    description: Signalling comparison of singles, true if equal.
    format: 2F_compare
    opcode: 0x0c128000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 1), EQUAL)
    examples:
      - { fj: 0, fk: 0x80000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cle.s
    description: Quiet comparison of singles, true if less or equal.
    format: 2F_compare
    opcode: 0x0c130000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 0), LESS | EQUAL)
    examples:
      - { fj: 0x40000000, fk: 0x40000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 0, FCSR.Cause: 0 } }

  - name: fcmp.sle.s
    description: Signalling comparison of singles, true if less or equal.
    format: 2F_compare
    opcode: 0x0c138000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 1), LESS | EQUAL)
    examples:
      - { fj: 0x40000000, fk: 0x40000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cun.s
    description: Quiet comparison of singles, true if unordered.
    format: 2F_compare
    opcode: 0x0c140000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 0), UNORDERED)
    examples:
      - { fj: 0x3f800000, fk: 0x40000000, then: { cd: 0, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 1, FCSR.Cause: 0 } }

  - name: fcmp.sun.s
    description: Signalling comparison of singles, true if unordered.
    format: 2F_compare
    opcode: 0x0c148000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 1), UNORDERED)
    examples:
      - { fj: 0x3f800000, fk: 0x40000000, then: { cd: 0, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 1, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cult.s
    description: Quiet comparison of singles, true if unordered or less.
    format: 2F_compare
    opcode: 0x0c150000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 0), UNORDERED | LESS)
    examples:
      - { fj: 0xc0000000, fk: 0xbf800000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 1, FCSR.Cause: 0 } }

  - name: fcmp.sult.s
    description: Signalling comparison of singles, true if unordered or less.
    format: 2F_compare
    opcode: 0x0c158000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 1), UNORDERED | LESS)
    examples:
      - { fj: 0xc0000000, fk: 0xbf800000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 1, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cueq.s
    description: Quiet comparison of singles, true if unordered or equal.
    format: 2F_compare
    opcode: 0x0c160000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 0), UNORDERED | EQUAL)
    examples:
      - { fj: 0x3f800000, fk: 0x3f800000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 1, FCSR.Cause: 0 } }

  - name: fcmp.sueq.s
    description: Signalling comparison of singles, true if unordered or equal.
    format: 2F_compare
    opcode: 0x0c168000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 1), UNORDERED | EQUAL)
    examples:
      - { fj: 0x3f800000, fk: 0x3f800000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 1, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cule.s
    description: Quiet comparison of singles, true if unordered, less or equal.
    format: 2F_compare
    opcode: 0x0c170000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 0), UNORDERED | LESS | EQUAL)
    examples:
      - { fj: 0x3f800000, fk: 0x40000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 1, FCSR.Cause: 0 } }

  - name: fcmp.sule.s
    description: Signalling comparison of singles, true if unordered, less or equal.
    format: 2F_compare
    opcode: 0x0c178000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 1), UNORDERED | LESS | EQUAL)
    examples:
      - { fj: 0x3f800000, fk: 0x40000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 1, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cne.s
    description: Quiet comparison of singles, true if less or greater.
    format: 2F_compare
    opcode: 0x0c180000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 0), LESS | GREATER)
    examples:
      - { fj: 0x40000000, fk: 0x3f800000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 0, FCSR.Cause: 0 } }

  - name: fcmp.sne.s
    description: Signalling comparison of singles, true if less or greater.
    format: 2F_compare
    opcode: 0x0c188000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 1), LESS | GREATER)
    examples:
      - { fj: 0x40000000, fk: 0x3f800000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cor.s
    description: Quiet comparison of singles, true if ordered.
    format: 2F_compare
    opcode: 0x0c1a0000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 0), LESS | EQUAL | GREATER)
    examples:
      - { fj: 0x3f800000, fk: 0x7f800000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 0, FCSR.Cause: 0 } }

  - name: fcmp.sor.s
    description: Signalling comparison of singles, true if ordered.
    format: 2F_compare
    opcode: 0x0c1a8000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 1), LESS | EQUAL | GREATER)
    examples:
      - { fj: 0x3f800000, fk: 0x7f800000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cune.s
    description: Quiet comparison of singles, true if not equal.
    format: 2F_compare
    opcode: 0x0c1c0000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 0), UNORDERED | LESS | GREATER)
    examples:
      - { fj: 0, fk: 0x80000000, then: { cd: 0, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 1, FCSR.Cause: 0 } }

  - name: fcmp.sune.s
    description: Signalling comparison of singles, true if not equal.
    format: 2F_compare
    opcode: 0x0c1c8000
    extension: fp
    does: cd = among(f32_compare(fj[31:0], fk[31:0], 1), UNORDERED | LESS | GREATER)
    examples:
      - { fj: 0, fk: 0x80000000, then: { cd: 0, FCSR.Cause: 0 } }
      - { fj: 0x3f800000, fk: 0x7fc00001, then: { cd: 1, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.caf.d
    description: Quiet comparison of doubles, never true.
    format: 2F_compare
    opcode: 0x0c200000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 0), 0)
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x3ff0000000000000, then: { cd: 0, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 0, FCSR.Cause: 0 } }

  - name: fcmp.saf.d
    description: Signalling comparison of doubles, never true.
    format: 2F_compare
    opcode: 0x0c208000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 1), 0)
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x3ff0000000000000, then: { cd: 0, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.clt.d
    description: Quiet comparison of doubles, true if less.
    format: 2F_compare
    opcode: 0x0c210000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 0), LESS)
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x4000000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 0, FCSR.Cause: 0 } }

  - name: fcmp.slt.d
    description: Signalling comparison of doubles, true if less.
    format: 2F_compare
    opcode: 0x0c218000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 1), LESS)
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x4000000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.ceq.d
    description: Quiet comparison of doubles, true if equal.
    format: 2F_compare
    opcode: 0x0c220000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 0), EQUAL)
    examples:
      - { fj: 0, fk: 0x8000000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 0, FCSR.Cause: 0 } }

  - name: fcmp.seq.d
    description: Signalling comparison of doubles, true if equal.
    format: 2F_compare
    opcode: 0x0c228000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 1), EQUAL)
    examples:
      - { fj: 0, fk: 0x8000000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cle.d
    description: Quiet comparison of doubles, true if less or equal.
    format: 2F_compare
    opcode: 0x0c230000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 0), LESS | EQUAL)
    examples:
      - { fj: 0x4000000000000000, fk: 0x4000000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 0, FCSR.Cause: 0 } }

  - name: fcmp.sle.d
    description: Signalling comparison of doubles, true if less or equal.
    format: 2F_compare
    opcode: 0x0c238000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 1), LESS | EQUAL)
    examples:
      - { fj: 0x4000000000000000, fk: 0x4000000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cun.d
    description: Quiet comparison of doubles, true if unordered.
    format: 2F_compare
    opcode: 0x0c240000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 0), UNORDERED)
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x4000000000000000, then: { cd: 0, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 1, FCSR.Cause: 0 } }

  - name: fcmp.sun.d
    description: Signalling comparison of doubles, true if unordered.
    format: 2F_compare
    opcode: 0x0c248000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 1), UNORDERED)
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x4000000000000000, then: { cd: 0, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 1, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cult.d
    description: Quiet comparison of doubles, true if unordered or less.
    format: 2F_compare
    opcode: 0x0c250000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 0), UNORDERED | LESS)
    examples:
      - { fj: 0xc000000000000000, fk: 0xbff0000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 1, FCSR.Cause: 0 } }

  - name: fcmp.sult.d
    description: Signalling comparison of doubles, true if unordered or less.
    format: 2F_compare
    opcode: 0x0c258000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 1), UNORDERED | LESS)
    examples:
      - { fj: 0xc000000000000000, fk: 0xbff0000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 1, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cueq.d
    description: Quiet comparison of doubles, true if unordered or equal.
    format: 2F_compare
    opcode: 0x0c260000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 0), UNORDERED | EQUAL)
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x3ff0000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 1, FCSR.Cause: 0 } }

  - name: fcmp.sueq.d
    description: Signalling comparison of doubles, true if unordered or equal.
    format: 2F_compare
    opcode: 0x0c268000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 1), UNORDERED | EQUAL)
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x3ff0000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 1, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cule.d
    description: Quiet comparison of doubles, true if unordered, less or equal.
    format: 2F_compare
    opcode: 0x0c270000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 0), UNORDERED | LESS | EQUAL)
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x4000000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 1, FCSR.Cause: 0 } }

  - name: fcmp.sule.d
    description: Signalling comparison of doubles, true if unordered, less or equal.
    format: 2F_compare
    opcode: 0x0c278000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 1), UNORDERED | LESS | EQUAL)
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x4000000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 1, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cne.d
    description: Quiet comparison of doubles, true if less or greater.
    format: 2F_compare
    opcode: 0x0c280000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 0), LESS | GREATER)
    examples:
      - { fj: 0x4000000000000000, fk: 0x3ff0000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 0, FCSR.Cause: 0 } }

  - name: fcmp.sne.d
    description: Signalling comparison of doubles, true if less or greater.
    format: 2F_compare
    opcode: 0x0c288000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 1), LESS | GREATER)
    examples:
      - { fj: 0x4000000000000000, fk: 0x3ff0000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cor.d
    description: Quiet comparison of doubles, true if ordered.
    format: 2F_compare
    opcode: 0x0c2a0000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 0), LESS | EQUAL | GREATER)
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x7ff0000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 0, FCSR.Cause: 0 } }

  - name: fcmp.sor.d
    description: Signalling comparison of doubles, true if ordered.
    format: 2F_compare
    opcode: 0x0c2a8000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 1), LESS | EQUAL | GREATER)
    examples:
      - { fj: 0x3ff0000000000000, fk: 0x7ff0000000000000, then: { cd: 1, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 0, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: fcmp.cune.d
    description: Quiet comparison of doubles, true if not equal.
    format: 2F_compare
    opcode: 0x0c2c0000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 0), UNORDERED | LESS | GREATER)
    examples:
      - { fj: 0, fk: 0x8000000000000000, then: { cd: 0, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 1, FCSR.Cause: 0 } }

  - name: fcmp.sune.d
    description: Signalling comparison of doubles, true if not equal.
    format: 2F_compare
    opcode: 0x0c2c8000
    extension: fp
    does: cd = among(f64_compare(fj, fk, 1), UNORDERED | LESS | GREATER)
    examples:
      - { fj: 0, fk: 0x8000000000000000, then: { cd: 0, FCSR.Cause: 0 } }
      - { fj: 0x3ff0000000000000, fk: 0x7ff8000000000001, then: { cd: 1, FCSR.Cause: 0x10, FCSR.Flags: 0x10 } }

  - name: bceqz
    description: Branch if a condition flag is clear.
    format: C_branch
    opcode: 0x48000000
    extension: fp
    does: if not cj { pc = pc + sext(offs21) }
    examples:
      - { cj: 0, offs21: 8, then: { pc: 0x10008 } }
      - { cj: 1, offs21: 8, then: { pc: 0x10004 } }

  - name: bcnez
    description: Branch if a condition flag is set.
    format: C_branch
    opcode: 0x48000100
    extension: fp
    does: if cj { pc = pc + sext(offs21) }
    examples:
      - { cj: 1, offs21: 8, then: { pc: 0x10008 } }
      - { cj: 0, offs21: 8, then: { pc: 0x10004 } }
