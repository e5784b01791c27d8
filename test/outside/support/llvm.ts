import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inScratchDirectory, runTool, runToolForBytes } from "./tools.js";

const TARGET = ["--triple=loongarch64", "-mattr=+d,+lvz"];
/** `break 0x7fff`, which is put after each word because LLVM prints nothing for one that it does not know. */
const MARKER = 0x002a7fff;

/** What LLVM 22 prints for each word, without the white space around it. */
export function llvmDisassemble(words: readonly number[], { aliases = true } = {}): string[] {
  const bytes = (word: number) => [0, 8, 16, 24].map((shift) => (word >>> shift) & 0xff).join(" ");
  const input = words.map((word) => `${word === MARKER ? "" : bytes(word)} ${bytes(MARKER)}\n`).join("");
  const flags = [...TARGET, "--disassemble", ...(aliases ? [] : ["-M", "no-aliases"])];
  const texts = runTool("llvm-mc-22", flags, { input }).split("\tbreak\t32767\n");
  if (texts.length !== words.length + 1) throw new Error("llvm-mc-22 lost its place among the words");
  return words.map((word, index) => (word === MARKER ? "break\t32767" : texts[index].trim() || "<unknown>"));
}

/** The memory image from 0x200000 that LLVM 22 and lld make of `source`, laid out as docs/assembler.md says. */
export function llvmAssemble(source: string): Buffer {
  return inScratchDirectory((cwd) => {
    writeFileSync(
      join(cwd, "layout"),
      `SECTIONS {
        . = 0x200000; .text : { *(.text) *(.text.*) }
        . = ALIGN(0x10000); .data : { *(.data) } .rodata : ALIGN(8) { *(.rodata) } .bss : ALIGN(8) { *(.bss) }
      }`,
    );
    const flags = ["-mattr=+la-global-with-pcrel", "--filetype=obj", "-o", "program.o"];
    runTool("llvm-mc-22", [...TARGET, ...flags], { input: source, cwd });
    runToolForBytes("ld.lld-19", ["-T", "layout", "--no-relax", "--oformat=binary", "program.o", "-o", "image"], {
      cwd,
    });
    return readFileSync(join(cwd, "image"));
  });
}
