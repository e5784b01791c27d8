# yaml-language-server: $schema=../schemas/spec.schema.json
version: 1

# Where several fit a word, the disassembler prints the first.
aliases:
  - { name: nop, instruction: andi, operands: [], with: { rd: zero, rj: zero, ui12: 0 } }
  - { name: move, instruction: or, operands: [rd, rj], with: { rk: zero } }
  - { name: ret, instruction: jirl, operands: [], with: { rd: zero, rj: ra, disp16: 0 } }
  - { name: jr, instruction: jirl, operands: [rj], with: { rd: zero, disp16: 0 } }

  - { name: rdcntid.w, instruction: rdtimel.w, operands: [rj], with: { rd: zero } }
  - { name: rdcntvl.w, instruction: rdtimel.w, operands: [rd], with: { rj: zero } }
  - { name: rdcntvh.w, instruction: rdtimeh.w, operands: [rd], with: { rj: zero } }

  - { name: bltz, instruction: blt, operands: [rj, offs16], with: { rd: zero } }
  - { name: bgtz, instruction: blt, operands: [rd, offs16], with: { rj: zero } }
  - { name: blez, instruction: bge, operands: [rd, offs16], with: { rj: zero } }
  - { name: bgez, instruction: bge, operands: [rj, offs16], with: { rd: zero } }

  - { name: bgt, instruction: blt, operands: [rd, rj, offs16], printed: never }
  - { name: bgtu, instruction: bltu, operands: [rd, rj, offs16], printed: never }
  - { name: ble, instruction: bge, operands: [rd, rj, offs16], printed: never }
  - { name: bleu, instruction: bgeu, operands: [rd, rj, offs16], printed: never }

  - name: ud
    description: A word that is sure to be refused as undefined. LLVM counts it as an instruction of its own.
    instruction: amswap.w
    extension: lam
    operands: [op]
    with: { rj: op, rk: ra }
    printed: always
