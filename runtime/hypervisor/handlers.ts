import type { Handlers } from "../../generated/pv/index.js";
import type { HandlerContext } from "../../generated/pv/model.js";
import { InputError } from "../errors.js";
import type { IpiTarget } from "./events.js";
import type { Vm } from "./vm.js";

type BuiltIn = "ipi" | "notify";

/**
 * No function has this type. TypeScript first looks at handlers as if the model were the bundled one, and without this
 * hint it would widen an added `() => "success"` to `() => string`.
 */
type NotInTheModel = ((...args: never[]) => "success") & { readonly notInTheModel: never };

/** The `handlers` option: required for the functions that a model adds, while the built-in ones may be replaced. */
export type HandlersOption<H> = [Exclude<keyof H, BuiltIn>] extends [never]
  ? { readonly handlers?: Partial<H> | (Partial<H> & Record<string, NotInTheModel>) }
  : { readonly handlers: Omit<H, BuiltIn> & Partial<H> };

/** Joins the user's handlers to the built-in ones, and checks them against the model for callers without types. */
export function collectHandlers(vm: Vm, given: object = {}): object {
  const names = vm.model.functions.map(({ name }) => name);
  const own = given as Record<string, unknown>;
  const stray = Object.keys(own).find((name) => typeof own[name] === "function" && !names.includes(name));
  if (stray !== undefined) {
    throw new InputError(`The model has no hypercall function "${stray}" to handle; it has ${names.join(", ")}.`);
  }
  const builtIn = new Map(Object.entries(builtInHandlers(vm)));
  const handlers: Record<string, unknown> = {};
  for (const { name, args } of vm.model.functions) {
    const handler = own[name];
    if (typeof handler === "function") handlers[name] = handler.bind(given);
    // An overlay that gives a built-in function other arguments has made a new function.
    else if (handler === undefined && builtIn.get(name)?.length === 1 + args.length) handlers[name] = builtIn.get(name);
    else {
      throw new InputError(`The hypercall function "${name}" needs a handler: pass a function as handlers.${name}.`);
    }
  }
  return handlers;
}

function builtInHandlers(vm: Vm): Pick<Handlers, BuiltIn> {
  return {
    ipi(context, low, high, base) {
      if (vm.observer !== undefined || low !== 0n || high !== 0n) sendIpi(vm, context, low, high, base);
      return "success";
    },
    notify(context, _id, record) {
      vm.vcpus[context.vcpu].stealTime.register(record, "guest");
      return "success";
    },
  };
}

const bitmap = new DataView(new ArrayBuffer(16));

function sendIpi(vm: Vm, context: HandlerContext, low: bigint, high: bigint, base: bigint): void {
  const first = Number(base);
  if (vm.observer !== undefined) reportIpi(vm, context, (high << 64n) | low, base);
  bitmap.setBigUint64(0, low, true);
  bitmap.setBigUint64(8, high, true);
  // Read before the first injection, whose host code might send an IPI of its own.
  const second = bitmap.getInt32(4, true);
  const third = bitmap.getInt32(8, true);
  const fourth = bitmap.getInt32(12, true);
  injectEach(vm, context.vcpu, bitmap.getInt32(0, true), first);
  injectEach(vm, context.vcpu, second, first + 32);
  injectEach(vm, context.vcpu, third, first + 64);
  injectEach(vm, context.vcpu, fourth, first + 96);
}

function injectEach(vm: Vm, sender: number, bits: number, base: number): void {
  for (let rest = bits; rest !== 0; rest &= rest - 1) {
    const cpuid = (base + 31 - Math.clz32(rest & -rest)) | 0;
    if (cpuid < 0 || cpuid >= vm.owners.length) continue;
    const target = vm.owners[cpuid];
    if (target >= 0) vm.host.injectInterrupt(target, vm.model.ipi.line, sender);
  }
}

function reportIpi(vm: Vm, context: HandlerContext, bits: bigint, base: bigint): void {
  const targets: IpiTarget[] = [];
  for (let rest = bits, bit = 0; rest !== 0n; rest >>= 1n, bit++) {
    if ((rest & 1n) === 0n) continue;
    const sum = Number(base) + bit;
    targets.push({ bit, cpuid: sum | 0, vcpu: context.findVcpu(sum | 0), wrapped: sum !== (sum | 0) });
  }
  const { vcpu } = context;
  const [, , baseRegister] = vm.model.convention.arguments;
  const cut = BigInt.asUintN(64, vm.host.getRegister(vcpu, baseRegister)) !== base;
  vm.observer?.({ type: "ipi", vcpu, line: vm.model.ipi.line, base: Number(base), cut, targets });
}
