import type { Caller, Dispatched, PvModel } from "../pv/model.js";

/** What every stand-in handler returns. */
export const HANDLED = 0x600dn;

export interface Call {
  readonly host: string;
  readonly code: number;
  /** Values by register number. The others hold patterns. */
  readonly registers?: Readonly<Record<number, bigint>>;
  /** By default every feature of the host is on. */
  readonly off?: string;
  readonly debugging?: boolean;
}

export interface Seen {
  readonly outcome?: Dispatched;
  /** The handler that ran, and its arguments. */
  readonly handled?: readonly [string, ...bigint[]];
  /** Every register that was written, as a signed value. Any other is preserved. */
  readonly written: Readonly<Record<number, bigint>>;
}

/** Makes one call through the dispatcher, with stand-ins for the vCPU and the handlers. */
export function tryHypercall(pv: PvModel<unknown>, { host, code, registers = {}, off, debugging = false }: Call): Seen {
  const version = pv.hosts.find(({ name }) => name === host)!;
  const feature = pv.features.find(({ name }) => name === off);
  const written: Record<number, bigint> = {};
  const caller: Partial<Caller> = {
    hostOrder: version.order,
    features: version.features & ~(feature ? 1 << feature.bit : 0),
    debugging,
    hypercallExits: 0,
    getRegister: (register) => registers[register] ?? 0x0101_0101_0101_0101n * BigInt(register),
    setRegister: (register, value) => (written[register] = BigInt.asIntN(64, value)),
  };
  let handled: Seen["handled"];
  const handlers = pv.functions.map(({ name }) => [
    name,
    (_context: unknown, ...args: bigint[]) => {
      handled = [name, ...args];
      return HANDLED;
    },
  ]);
  const outcome = pv.dispatch(caller as Caller, code, Object.fromEntries(handlers));
  return { outcome, handled, written };
}
