// The baseline: the same kernel and tables on QEMU with four CPUs, and no paravirtual interface.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { prepareQemuBoot, QEMU } from "./qemu.js";

const [kernel, initrd, commandLine, ...flags] = process.argv.slice(2);
const directory = mkdtempSync(join(tmpdir(), "loongpv-"));
try {
  if (commandLine === undefined) throw new Error("usage: boot-on-qemu.ts VMLINUX INITRD COMMAND_LINE [QEMU flags]");
  const boot = {
    kernel: readFileSync(kernel),
    initrd: readFileSync(initrd),
    commandLine,
    cpus: 4,
    memoryBytes: 2 ** 28,
  };
  const { status, error } = spawnSync(QEMU, [...prepareQemuBoot(boot, directory), ...flags], { stdio: "inherit" });
  if (error) throw error;
  process.exitCode = status ?? 1;
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
} finally {
  rmSync(directory, { recursive: true });
}
