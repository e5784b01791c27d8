import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { prepareQemuBoot, QEMU } from "../scripts/linux/qemu.js";
import { esbuildJob, programOutput } from "../test/outside/support/esbuild.js";
import { linuxGuest } from "../test/outside/support/linux.js";
import { type Command, loongpv, type Measurement, measure, peakMemory, report, reportRatio } from "./measure.js";

const MEMORY_BYTES = 2 ** 30;

function bootCommand(initrd: string, commandLine: string, cpus: number): Command {
  const machine = ["--cpus", `${cpus}`, "--memory", `${MEMORY_BYTES}`];
  return loongpv("boot", linuxGuest().kernel, "--initrd", initrd, "--append", commandLine, ...machine);
}

function compareBoots(what: string, folder: string, initrd: string, commandLine: string): Measurement[] {
  const files = { kernel: readFileSync(linuxGuest().kernel), initrd: readFileSync(initrd) };
  const qemu = prepareQemuBoot({ ...files, commandLine, cpus: 4, memoryBytes: MEMORY_BYTES }, folder);
  const ours = bootCommand(initrd, commandLine, 4);
  const results = measure([ours, [QEMU, ...qemu]]);
  if (!results.every(({ output }) => output.includes("init: done"))) throw new Error(`${what} did not finish`);
  reportRatio(what, results[0], results[1]);
  report("resident at most", `${peakMemory(ours).toFixed(0)} MiB`);
  return results;
}

export function linux(folder: string): void {
  const { initrd } = linuxGuest();
  compareBoots("boot to power-off, 4 vCPUs", folder, initrd, "console=ttyS0");
  const [{ seconds }] = measure([bootCommand(initrd, "console=ttyS0", 130)]);
  report("boot to power-off, 130 vCPUs", `${seconds.toFixed(2)} s`);
}

export function esbuild(folder: string): void {
  const { initrd, commandLine } = esbuildJob();
  const path = join(folder, "initrd");
  writeFileSync(path, initrd);
  const [ours, qemu] = compareBoots("boot and minify 1 MB", folder, path, commandLine).map(({ output }) =>
    programOutput(output),
  );
  if (ours === undefined || ours !== qemu) throw new Error("esbuild's output differs from that on QEMU");
}
