import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { inScratchDirectory, runTool, runToolForBytes } from "./tools.js";

function script(name: string): string[] {
  const path = fileURLToPath(new URL(`../../../scripts/linux/${name}`, import.meta.url));
  return runTool(path, [], { timeoutSeconds: 3600 }).trimEnd().split("\n");
}

/** The path of the Linux source tree, which is unpacked on first use. */
export function linuxSource(): string {
  return script("source")[0];
}

/** The paths of the guest's kernel and initramfs, which are built on first use. */
export function linuxGuest(): { kernel: string; initrd: string } {
  const [kernel, initrd] = script("build");
  return { kernel, initrd };
}

/** The guest's initramfs with more files, all executable, by their path in the guest. */
export function initramfsWith(files: Record<string, string | Uint8Array>): Buffer {
  const extra = inScratchDirectory((root) => {
    for (const [path, contents] of Object.entries(files)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), contents, { mode: 0o755 });
    }
    const input = runTool("find", [".", "-mindepth", "1", "-exec", "touch", "-d", "@0", "{}", ";", "-print"], {
      cwd: root,
    });
    return runToolForBytes("cpio", ["--quiet", "-o", "-H", "newc", "-R", "0:0", "--reproducible"], {
      input,
      cwd: root,
    });
  });
  // Linux unpacks one archive after another.
  return Buffer.concat([readFileSync(linuxGuest().initrd), extra]);
}
