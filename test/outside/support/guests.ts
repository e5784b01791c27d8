import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { runToolForBytes } from "./tools.js";

const GUESTS = fileURLToPath(new URL("../../guests", import.meta.url));

const FLAGS = [
  ...["--target=loongarch64-linux-gnu", "-mno-lsx", "-O2", "-g", "-ffreestanding", "-fno-pic", "-Wno-main-return-type"],
  ...["-nostdlib", "-static", "-fuse-ld=lld", "-Wl,--image-base=0x200000,--build-id=none", `-I${GUESTS}`],
];

/** Links `sources` with start.S, which calls `main`, and returns the ELF. Relative paths start at test/guests. */
export function compileGuest(sources: readonly string[], flags: readonly string[] = []): Buffer {
  const paths = ["start.S", ...sources].map((source) => resolve(GUESTS, source));
  return runToolForBytes("clang-19", [...FLAGS, ...paths, ...flags, "-o", "-"]);
}
