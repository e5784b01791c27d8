import { describe, expect, test } from "vitest";
import { ENGINES, EXIT, finish, machineFor } from "./guest.js";

const ALL_ONES = 2n ** 64n - 1n;

describe.each(ENGINES)("under $name", (engine) => {
  test("a user hypercall waits on the HVCL, and takes the VMM's answer on resuming", () => {
    const arguments_ = [0, 1, 2, 3, 4, 5].map((n) => `li a${n}, ${10 + n}`).join(";");
    const machine = machineFor(`${arguments_}; first: hvcl 0x102; move s0, a0; hvcl 0x102; idle 0`, {
      ...engine,
      enable: ["user_hcall"],
    });
    const [vcpu] = machine.vcpus;
    const exit = finish(machine);
    expect(exit).toEqual({
      kind: "hypercall",
      vcpu: 0,
      exitReason: 3,
      nr: 0x102,
      args: [10n, 11n, 12n, 13n, 14n, 15n],
      ret: -1n,
    });
    expect([vcpu.pc, vcpu.getRegister("a0")]).toEqual([machine.symbols.addressOf("first"), 10n]);
    if (exit.kind === "hypercall") exit.ret = 42n;
    expect(finish(machine).kind).toBe("hypercall");
    expect(finish(machine).kind).toBe("asleep");
    expect([vcpu.getRegister("s0"), vcpu.getRegister("a0")]).toEqual([42n, ALL_ONES]);
  });

  test.each([
    [0x101, { kind: "debug", vcpu: 0, exitReason: 4 }],
    [0x103, { kind: "crash", vcpu: 0, exitReason: 24, eventType: 3 }],
  ])("HVCL %i repeats until the VMM moves the PC, and keeps a0", (code, exit) => {
    const machine = machineFor(`li a0, 7; here: hvcl ${code}; ${EXIT}`, { ...engine, kvm: "7.4" });
    machine.hypervisor.vmm.setGuestDebug(0, true);
    expect([finish(machine), finish(machine)]).toEqual([exit, exit]);
    expect(machine.vcpus[0].pc).toBe(machine.symbols.addressOf("here"));
    machine.vcpus[0].pc += 4n;
    expect(finish(machine)).toEqual({ kind: "poweroff", status: 7 });
  });

  test("HVCL in user mode faults or is served, as set", () => {
    const source = `li t0, 0x9; csrwr t0, 0x180; li t0, 0x13; csrwr t0, CSR_CRMD; hvcl 0; addi.d a0, a0, 4; ${EXIT}`;
    expect(finish(machineFor(source, engine))).toMatchObject({ kind: "exception", name: "IPE" });
    expect(finish(machineFor(source, { ...engine, hvclAtPlv3: "serve" }))).toEqual({ kind: "poweroff", status: 3 });
  });

  test("an exception with no handler says where and why, and can be resumed", () => {
    const machine = machineFor(`csrrd t0, CSR_CPUID; bnez t0, oops; idle 0; oops: li t1, -8; ld.d a0, t1, 0; ${EXIT}`, {
      ...engine,
      cpus: 2,
    });
    expect(finish(machine)).toMatchObject({
      kind: "exception",
      vcpu: 1,
      name: "ADEM",
      message:
        'vCPU 1: bad data address (ADEM) for address 0xfffffffffffffff8 at PC 0x200010 <oops+0x4> in "ld.d $a0, $t1, 0" (0x28c001a4), with no handler',
    });
    machine.vcpus[1].setRegister("t1", 0);
    expect(finish(machine)).toEqual({ kind: "poweroff", status: 0 });
  });

  test("a handler that cannot start ends the run, and names the first exception", () => {
    const exit = finish(machineFor("li t0, 0x300000; csrwr t0, CSR_EENTRY; syscall 0", engine));
    expect(exit).toMatchObject({
      name: "INE",
      message: expect.stringMatching(/own handler begins.*before it was system call/),
    });
  });

  test("a limit stops an endless loop at the very instruction", () => {
    const machine = machineFor("1: addi.d a0, a0, 1; addi.d a1, a1, 1; b 1b", engine);
    expect(machine.run({ maxInstructions: 3_000_001 })).toEqual({ kind: "limit" });
    expect([machine.instructions, machine.time]).toEqual([3_000_001, 3_000_001]);
    expect(["a0", "a1"].map((name) => machine.vcpus[0].getRegister(name))).toEqual([1_000_001n, 1_000_000n]);
  });

  test("a signal stops an endless loop, even one that keeps leaving for the VMM", async () => {
    for (const source of ["b .", "1: hvcl 0x102; b 1b"]) {
      const machine = machineFor(source, { ...engine, enable: ["user_hcall"] });
      const signal = AbortSignal.timeout(30);
      let exit;
      do exit = await machine.runAsync({ signal });
      while (exit.kind === "hypercall");
      expect(exit.kind).toBe("stopped");
    }
  });
});

test("a masked timer that has fired ends every IDLE, but not at once", () => {
  const machine = machineFor("li t0, 4 | CSR_TCFG_EN; csrwr t0, CSR_TCFG; 1: idle 0; addi.d a0, a0, 1; b 1b");
  machine.run({ maxInstructions: 2 + 3 * 101 });
  expect([machine.vcpus[0].getRegister("a0"), Math.round(machine.time / 250_000)]).toEqual([101n, 100]);
});

test("in real time the guest sleeps until its timer, and otherwise time jumps", async () => {
  const hourLong = `li t0, 360000000000 | CSR_TCFG_EN; csrwr t0, CSR_TCFG; idle 0; ${EXIT}`;
  const jumping = machineFor(hourLong);
  expect((await jumping.runAsync()).kind).toBe("poweroff");
  expect(jumping.time).toBeGreaterThanOrEqual(3600e9);

  const paced = machineFor(hourLong);
  expect((await paced.runAsync({ realTime: true, signal: AbortSignal.timeout(200) })).kind).toBe("stopped");
  expect(paced.time).toBeLessThan(3600e9);
});
