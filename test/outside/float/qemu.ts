import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildImage, IMAGE, readAnswers, type Case } from "../../float/cases.js";
import { inScratchDirectory, runTool, runToolForBytes } from "../support/tools.js";

const RUNNER = fileURLToPath(new URL("runner.S", import.meta.url));
const FLAGS = ["--target=loongarch64-linux-gnu", "-nostdlib", "-static", "-fuse-ld=lld", `-DIMAGE=${IMAGE}`];

export function runOnQemu(cases: readonly Case[]) {
  return inScratchDirectory((directory) => {
    const program = join(directory, "runner");
    runTool("clang-19", [...FLAGS, RUNNER, "-o", program]);
    return readAnswers(runToolForBytes("qemu-loongarch64", [program], { input: buildImage(cases) }));
  });
}
