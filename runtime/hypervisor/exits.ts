import type { ExitKind } from "../../generated/pv/model.js";
import type { Vcpu } from "./vm.js";

interface Exit {
  readonly vcpu: number;
  /** KVM's `exit_reason`. */
  readonly exitReason: number;
}

/** A software breakpoint. Resuming without moving the PC repeats it. */
export interface DebugExit extends Exit {
  readonly kind: "debug";
}

/** A call to the VMM, which answers by setting `ret`. `completeHypercall` then ends it. */
export interface UserHypercallExit extends Exit {
  readonly kind: "hypercall";
  /** The HVCL code, not the function register. */
  readonly nr: number;
  /** The function and argument registers, unsigned. */
  readonly args: readonly bigint[];
  ret: bigint;
}

/** The guest reported a crash. Resuming without moving the PC repeats it. */
export interface CrashExit extends Exit {
  readonly kind: "crash";
  /** KVM's `system_event.type`. */
  readonly eventType: number;
}

export type HypervisorExit = DebugExit | UserHypercallExit | CrashExit;

export function exitToVmm(caller: Vcpu, kind: ExitKind, code: number): HypervisorExit {
  const { vmm, convention, statuses, unknownStatus } = caller.vm.model;
  const { vcpu } = caller;
  if (kind === "debug") return { kind, vcpu, exitReason: vmm.exitReasons.debug };
  if (kind === "crash") return { kind, vcpu, exitReason: vmm.exitReasons.systemEvent, eventType: vmm.crashEvent };
  const args = [convention.function, ...convention.arguments].map((r) => BigInt.asUintN(64, caller.getRegister(r)));
  return holdUserHypercall(caller, code, args, statuses[unknownStatus]);
}

export function holdUserHypercall(caller: Vcpu, nr: number, args: bigint[], ret: bigint): UserHypercallExit {
  const exitReason = caller.vm.model.vmm.exitReasons.hypercall;
  return (caller.heldExit = { kind: "hypercall", vcpu: caller.vcpu, exitReason, nr, args, ret });
}
