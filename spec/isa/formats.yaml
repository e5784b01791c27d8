# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

registers:
  - name: gpr
    description: General registers.
    prefix: r
    count: 32
    width: 64
    zero: 0
    names: [zero, ra, tp, sp, a0, a1, a2, a3, a4, a5, a6, a7, t0, t1, t2, t3,
            t4, t5, t6, t7, t8, r21, fp, s0, s1, s2, s3, s4, s5, s6, s7, s8]
    synonyms: { s9: fp }
  - name: fpr
    description: Floating-point registers.
    prefix: f
    count: 32
    width: 64
    names: [fa0, fa1, fa2, fa3, fa4, fa5, fa6, fa7, ft0, ft1, ft2, ft3, ft4, ft5, ft6, ft7,
            ft8, ft9, ft10, ft11, ft12, ft13, ft14, ft15, fs0, fs1, fs2, fs3, fs4, fs5, fs6, fs7]
  - { name: fcc, description: Floating-point condition flags., prefix: fcc, count: 8, width: 1 }
  # Without a width the file has no storage, and an operand's value is the register's number.
  - { name: fcsr, description: Views of the floating-point control and status register., prefix: fcsr, count: 4 }

# `bits` lists the pieces of a split operand from most to least significant.
operands:
  - { name: rd, bits: "4:0", register: gpr }
  - { name: rj, bits: "9:5", register: gpr }
  - { name: rk, bits: "14:10", register: gpr }
  - { name: fd, bits: "4:0", register: fpr }
  - { name: fj, bits: "9:5", register: fpr }
  - { name: fk, bits: "14:10", register: fpr }
  - { name: fa, bits: "19:15", register: fpr }
  - { name: cd, bits: "2:0", register: fcc }
  - { name: cj, bits: "7:5", register: fcc }
  - { name: ca, bits: "17:15", register: fcc }
  - { name: fcsrd, bits: "1:0", register: fcsr }
  - { name: fcsrj, bits: "6:5", register: fcsr }
  - { name: ui5, bits: "14:10" }
  - { name: ui6, bits: "15:10" }
  - { name: ui12, bits: "21:10" }
  - { name: si12, bits: "21:10", signed: true }
  - { name: si14, bits: "23:10", signed: true, shift: 2 }
  - { name: si16, bits: "25:10", signed: true }
  - { name: si20, bits: "24:5", signed: true }
  - { name: sa2, bits: "16:15" }
  - { name: sa3, bits: "17:15" }
  - { name: scale, bits: "16:15", bias: 1 }
  - { name: msbw, bits: "20:16" }
  - { name: lsbw, bits: "14:10" }
  - { name: msbd, bits: "21:16" }
  - { name: lsbd, bits: "15:10" }
  - { name: code, bits: "14:0" }
  - { name: op, bits: "4:0" }
  - { name: level, bits: "17:10" }
  - { name: number, bits: "23:10" }
  - { name: disp16, bits: "25:10", signed: true, shift: 2 }
  - { name: offs16, bits: "25:10", signed: true, shift: 2, relative: true }
  - { name: offs21, bits: "4:0 25:10", signed: true, shift: 2, relative: true }
  - { name: offs26, bits: "9:0 25:10", signed: true, shift: 2, relative: true }

# Operands stand in assembly order. With the fixed bits they cover the word exactly once.
formats:
  - { name: 3R, fixed: "31:15", operands: [rd, rj, rk] }
  - { name: 2R, fixed: "31:10", operands: [rd, rj] }
  - { name: 2R_compare, fixed: "31:15 4:0", operands: [rj, rk] }
  - { name: 3R_scale, fixed: "31:17", operands: [rd, rj, rk, scale] }
  - { name: 3R_sa2, fixed: "31:17", operands: [rd, rj, rk, sa2] }
  - { name: 3R_sa3, fixed: "31:18", operands: [rd, rj, rk, sa3] }
  - name: 3R_atomic
    fixed: "31:15"
    operands: [rd, rk, rj]
    refuses: { when: rd != 0 and (rd == rk or rd == rj), because: rd must differ from both rk and rj }
  - { name: 3R_pair, fixed: "31:15", operands: [rd, rk, rj] }
  - { name: 2R_ui5, fixed: "31:15", operands: [rd, rj, ui5] }
  - { name: 2R_ui6, fixed: "31:16", operands: [rd, rj, ui6] }
  - { name: 2R_ui12, fixed: "31:22", operands: [rd, rj, ui12] }
  - { name: 2R_si12, fixed: "31:22", operands: [rd, rj, si12] }
  - { name: 2R_si14, fixed: "31:24", operands: [rd, rj, si14] }
  - { name: 2R_si16, fixed: "31:26", operands: [rd, rj, si16] }
  - { name: 1R_si20, fixed: "31:25", operands: [rd, si20] }
  - name: 2R_field_w
    fixed: "31:21 15:15"
    operands: [rd, rj, msbw, lsbw]
    refuses: { when: msbw < lsbw, because: msbw must not be less than lsbw }
  - name: 2R_field_d
    fixed: "31:22"
    operands: [rd, rj, msbd, lsbd]
    refuses: { when: msbd < lsbd, because: msbd must not be less than lsbd }
  - { name: 2R_jump, fixed: "31:26", operands: [rd, rj, disp16] }
  - { name: 2R_branch, fixed: "31:26", operands: [rj, rd, offs16] }
  - { name: 1R_branch, fixed: "31:26", operands: [rj, offs21] }
  - { name: branch, fixed: "31:26", operands: [offs26] }
  - { name: op_si12, fixed: "31:22", operands: [op, rj, si12] }
  - { name: op_2R, fixed: "31:15", operands: [op, rj, rk] }
  - { name: code, fixed: "31:15", operands: [code] }
  - { name: bare, fixed: "31:0", operands: [] }
  - { name: 1R_csr, fixed: "31:24 9:5", operands: [rd, number] }
  - { name: 2R_csr, fixed: "31:24", operands: [rd, rj, number] }
  - { name: 2R_level, fixed: "31:18", operands: [rd, rj, level] }
  - { name: 1R_level, fixed: "31:18 4:0", operands: [rj, level] }
  - { name: 2F, fixed: "31:10", operands: [fd, fj] }
  - { name: 3F, fixed: "31:15", operands: [fd, fj, fk] }
  - { name: 4F, fixed: "31:20", operands: [fd, fj, fk, fa] }
  - { name: 3F_select, fixed: "31:18", operands: [fd, fj, fk, ca] }
  - { name: 2F_compare, fixed: "31:15 4:3", operands: [cd, fj, fk] }
  - { name: F_si12, fixed: "31:22", operands: [fd, rj, si12] }
  - { name: F_2R, fixed: "31:15", operands: [fd, rj, rk] }
  - { name: F_R, fixed: "31:10", operands: [fd, rj] }
  - { name: R_F, fixed: "31:10", operands: [rd, fj] }
  - { name: C_F, fixed: "31:10 4:3", operands: [cd, fj] }
  - { name: F_C, fixed: "31:8", operands: [fd, cj] }
  - { name: C_R, fixed: "31:10 4:3", operands: [cd, rj] }
  - { name: R_C, fixed: "31:8", operands: [rd, cj] }
  - { name: fcsr_R, fixed: "31:10 4:2", operands: [fcsrd, rj] }
  - { name: R_fcsr, fixed: "31:7", operands: [rd, fcsrj] }
  - { name: C_branch, fixed: "31:26 9:8", operands: [cj, offs21] }
