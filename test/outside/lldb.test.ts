import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { loongpv } from "../support/cli.js";
import { startDebuggee } from "../support/debuggee.js";
import { folderWith } from "../support/folder.js";
import { compileGuest } from "./support/guests.js";
import { initramfsWith, linuxGuest } from "./support/linux.js";

const MONITOR = "process plugin packet monitor";

/** Starts a guest with lldb attached. `type` enters a command, and waits for its output to match. */
async function debug(args: string[], elf: string) {
  const debuggee = await startDebuggee(args);
  const lldb = spawn("lldb-22", ["--no-lldbinit", "--no-use-colors", elf]);
  onTestFinished(() => void lldb.kill("SIGKILL"));
  await once(lldb, "spawn");
  let output = "";
  for (const stream of [lldb.stdout, lldb.stderr]) stream.on("data", (text) => (output += text));
  const type = async (command: string, expected: RegExp) => {
    output = "";
    lldb.stdin.write(`${command}\n`);
    await vi.waitFor(() => expect(output, command).toMatch(expected), 30_000);
    return expected.exec(output)!;
  };
  await type(`gdb-remote 127.0.0.1:${debuggee.port}`, /stop reason = signal SIGTRAP/);
  return { ...debuggee, type };
}

function elfOf(source: string, files: Record<string, string> = {}) {
  const path = source in files ? join(folderWith(files), source) : source;
  return join(folderWith({ guest: compileGuest([path]) }), "guest");
}

describe.each(["interpreter", "jit"])("under the %s", (engine) => {
  test("threads, registers, memory, breakpoints, watchpoints, steps, monitor and detach", async () => {
    const elf = elfOf("ipi.c");
    const { type, ended } = await debug(["run", elf, "--cpus", "4", "--engine", engine], elf);
    await type("thread list", /thread #4: .*`_start .*name = 'vCPU 3 \(id 3, waiting\)'/);
    await type("breakpoint set -n on_interrupt", /Breakpoint 1: where/);
    await type("continue", /thread #2, name = 'vCPU 1 \(id 1, running\)', stop reason = breakpoint 1\.1/);
    await type("thread backtrace", /frame #0: .*`on_interrupt.*\n.*frame #1: .*`vector/);
    await type("register read cpuid estat", /cpuid = 0x0+1\n[^]*IS = 1\)/);
    await type("register write t8 0x8000000000001234\nregister read r20", /r20 = 0x8000000000001234/);
    await type("register write fa1 1.5\nregister read -f x f1", /f1 = 0x3ff8000000000000/);
    await type("memory read -s4 -fx -c1 &ready", /: 0x00000003/);
    await type("memory write -s4 &ready 9\nexpression ready", /u32\) \$\d+ = 9/);

    await type("breakpoint delete 1\nwatchpoint set variable total", /Watchpoint created/);
    await type("continue", /(?=[^]*stop reason = watchpoint 1)[^]*old value: 0\nnew value: 1/);
    const [, pc] = await type("watchpoint delete 1\nthread select 3", /frame #0: (0x\w+)/);
    // This vCPU sleeps before a branch back to its IDLE.
    const [, next] = await type("thread step-inst", /thread #3, .*instruction step into\n.*frame #0: (0x\w+)/);
    expect(BigInt(next)).toBe(BigInt(pc) - 4n);

    await type(`${MONITOR} catch ipi`, /stops after ipi/);
    await type("continue", /stop reason = hypercall ipi\(bitmap_low=0xa, .* = success, reaching id 1 3/);
    await type(`${MONITOR} vcpus`, /^3 +3 +waiting +queued/m);
    await type("detach", /Process 1 detached/);
    const { status, stdout } = await ended;
    expect([status, stdout.match(/^ok/gm)?.length]).toEqual([0, 5]);
  });

  test("interrupt, a fault and the exit status", async () => {
    const source = `#include "guest.h"
      volatile int go;
      void main(void) { print("spinning\\n"); while (!go) {} asm volatile(".word 0xffffffff"); exit_with(go); }`;
    const elf = elfOf("spin.c", { "spin.c": source });
    const { type, ended, seen } = await debug(["run", elf, "--engine", engine], elf);
    await type("continue", /resuming/);
    await vi.waitFor(() => expect(seen.stdout).toBe("spinning\n"), 30_000);
    await type("process interrupt", /stop reason = signal SIGINT\n.*`main/);
    await type("expression go = 42", /int\) \$\d+ = 42/);
    await type("continue", /stop reason = vCPU 0: undefined instruction \(INE\)/);
    await type("register write pc `$pc + 4`\ncontinue", /exited with status = 42/);
    expect((await ended).status).toBe(42);
  });

  test("Linux stops in pv_send_ipi_single, and then runs as it does without a debugger", async () => {
    const { kernel, initrd } = linuxGuest();
    const args = ["boot", kernel, "--initrd", initrd, "--append", "console=ttyS0", "--cpus", "2", "--engine", engine];
    const { type, ended } = await debug(args, kernel);
    await type("thread select 2\nthread step-inst", /stop reason = the guest has not started vCPU 1/);
    await type("thread select 2\nthread plan discard 1\nbreakpoint set -n pv_send_ipi_single", /Breakpoint 1: where/);
    for (let hit = 0; hit < 3; hit++) await type("continue", /stop reason = breakpoint 1\.1\n.*`pv_send_ipi_single/);
    await type("memory read -fs &linux_banner", /"Linux version 6\.12/);
    await type(`breakpoint delete 1\n${MONITOR} catch ipi`, /stops after ipi/);
    await type("continue", /stop reason = hypercall ipi\(bitmap_low=0x1, .*reaching id [01], at .*<pv_send_ipi_/);
    await type(`${MONITOR} steal`, /^0 +0x\w+ +\d+ +\d+ +\d\n1 +0x/m);
    await type(`${MONITOR} uncatch\ncontinue`, /exited with status = 0/);
    const { status, stdout } = await ended;
    expect(stdout).toContain("init: done");
    expect({ status, stdout }).toEqual({ status: 0, stdout: loongpv(args).stdout });
  });
});

test("a Linux process's memory is read through the page tables that the kernel built", async () => {
  const { kernel } = linuxGuest();
  const source = `char text[2][1 << 16];
    void main(void) { text[1][0] = 'h'; text[1][1] = 'i'; asm volatile(".globl here\\nhere: b here" ::: "memory"); }`;
  const program = compileGuest([join(folderWith({ "user.c": source }), "user.c")]);
  const folder = folderWith({ program, initrd: initramfsWith({ program }) });
  const args = ["boot", kernel, "--initrd", join(folder, "initrd"), "--append", "console=ttyS0 -- /program"];
  const { type } = await debug(args, join(folder, "program"));
  await type("breakpoint set -n here\ncontinue", /stop reason = breakpoint 1\.1/);
  await type("register read crmd", /PLV = 3/);
  // Under another address-space id, none of the TLB's entries for the process match.
  await type("register write asid 0x3ff\nmemory read -fs &text[1]", /: "hi"/);
});

test("a panic of Linux stops in the debugger, and continuing ends the run", async () => {
  const { kernel } = linuxGuest();
  const { type, ended } = await debug(["boot", kernel, "--append", "console=ttyS0"], kernel);
  await type("continue", /stop reason = Kernel panic - not syncing/);
  await type("continue", /exited with status = 1/);
  expect((await ended).status).toBe(1);
});
