// KVM's paravirtual interface under an emulator that is not loongpv's: a toy with four instructions and two vCPUs.
import { Hypervisor, type HypervisorHost } from "../runtime/hypervisor/index.js"; // "loongpv/hypervisor"

type Instruction =
  | readonly ["li", rd: number, value: bigint]
  | readonly ["cpucfg", rd: number, rj: number]
  | readonly ["hvcl", code: number]
  | readonly ["idle"];

const [A0, A1, A2, A3, T0] = [4, 5, 6, 7, 12];
const RECORD = 0x40n;

// prettier-ignore
const programs: Instruction[][] = [
  [
    ["li", T0, 0x4000_0000n], ["cpucfg", T0, T0], // Read KVM's signature.
    ["li", A0, 1n], ["li", A1, 1n], ["li", A2, 0n], ["li", A3, 9n], ["hvcl", 0x100], // Send an IPI to CPUID 9.
  ],
  [
    ["li", A0, 2n], ["li", A1, 4n], ["li", A2, RECORD | 1n], ["hvcl", 0x100], // Register a steal-time record.
    ["idle"],
    ["li", A0, 21n], ["hvcl", 0x102], // Ask the VMM something.
  ],
];

const cpus = programs.map((program) => ({
  program,
  pc: 0,
  registers: new BigInt64Array(32),
  asleep: false,
  pending: 0,
  waited: 0,
}));
const ram = Buffer.alloc(4096);

const host: HypervisorHost = {
  getRegister: (vcpu, register) => cpus[vcpu].registers[register],
  setRegister(vcpu, register, value) {
    cpus[vcpu].registers[register] = value;
  },
  isRam: (address, length) => address + BigInt(length) <= ram.length,
  readRam: (address, size) =>
    size === 8 ? ram.readBigUInt64LE(Number(address)) : BigInt(ram.readUIntLE(Number(address), size)),
  writeRam(address, size, value) {
    if (size === 8) ram.writeBigUInt64LE(value, Number(address));
    else ram.writeUIntLE(Number(value), Number(address), size);
  },
  injectInterrupt(vcpu, line, sender) {
    console.log(`vCPU ${sender} raises line ${line} on vCPU ${vcpu}`);
    cpus[vcpu].pending |= 1 << line;
    cpus[vcpu].asleep = false;
  },
};

const kvm = new Hypervisor(host, { cpuids: [0, 9], enable: ["user_hcall"] });

function step(vcpu: number): void {
  const cpu = cpus[vcpu];
  const instruction = cpu.program[cpu.pc];
  if (instruction[0] === "li") cpu.registers[instruction[1]] = instruction[2];
  if (instruction[0] === "idle") cpu.asleep = cpu.pending === 0;
  if (instruction[0] === "cpucfg")
    cpu.registers[instruction[1]] = BigInt(kvm.cpucfg(vcpu, cpu.registers[instruction[2]]));
  if (instruction[0] === "hvcl") {
    const exit = kvm.hypercall(vcpu, instruction[1]);
    if (exit !== undefined) {
      if (exit.kind !== "hypercall") throw new Error(`vCPU ${vcpu} stopped: ${exit.kind}`);
      exit.ret = exit.args[0] * 2n;
      kvm.completeHypercall(vcpu);
    }
  }
  cpu.pc++;
}

// One host CPU, on which the vCPUs take turns of one instruction, or 10 ns.
const isRunnable = (vcpu: number): boolean => !cpus[vcpu].asleep && cpus[vcpu].pc < cpus[vcpu].program.length;
for (let vcpu = 0; isRunnable(0) || isRunnable(1); vcpu ^= 1) {
  if (!isRunnable(vcpu)) continue;
  if (isRunnable(vcpu ^ 1)) cpus[vcpu ^ 1].waited += 10;
  kvm.vcpuLoaded(vcpu, cpus[vcpu].waited);
  kvm.enterGuest(vcpu);
  step(vcpu);
  if (isRunnable(vcpu)) kvm.vcpuPreempted(vcpu);
}

console.log(`signature: 0x${cpus[0].registers[T0].toString(16)}`);
console.log(`the VMM answered ${cpus[1].registers[A0]}`);
console.log(`stolen from vCPU 1: ${host.readRam(RECORD, 8)} ns`);
