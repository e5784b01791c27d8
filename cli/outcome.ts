import { hex } from "../runtime/hex.js";
import type { Machine } from "../runtime/machine.js";
import type { Exit } from "../runtime/machine/exits.js";
import type { Vcpu } from "../runtime/machine/vcpu.js";
import { exitStatus } from "./status.js";

/** How a run ended, as the command line reports it. */
export interface Outcome {
  readonly status: number;
  readonly message?: string;
  /** Absent if the run was stopped from outside. */
  readonly exit?: Exit;
}

const MOST_PLACES = 8;

/** For an exit after which the command line does not resume. */
export function outcomeOf(exit: Exit, machine: Machine): Outcome {
  return { ...explain(exit, machine), exit };
}

function explain(exit: Exit, machine: Machine): Outcome {
  const failure = (message: string): Outcome => ({ status: exitStatus.failed, message });
  switch (exit.kind) {
    case "poweroff":
      return { status: exit.status };
    case "limit":
      return limitReached(`the limit of instructions was reached, at ${machine.instructions}`, machine);
    case "asleep":
      return failure(`every vCPU sleeps, and nothing is left to wake one${whereabouts(machine)}`);
    case "exception":
    case "panic":
      return failure(exit.message);
    case "crash":
      return failure(`vCPU ${exit.vcpu} reported a crash at ${placeOf(machine.vcpus[exit.vcpu], machine)}`);
    default:
      return failure(`the run ended with a "${exit.kind}" exit, which nothing handles${whereabouts(machine)}`);
  }
}

export function limitReached(what: string, machine: Machine): Outcome {
  return { status: exitStatus.limitReached, message: what + whereabouts(machine) };
}

/** A line for each place at which vCPUs are. */
function whereabouts(machine: Machine): string {
  const places = new Map<string, number[]>();
  for (const vcpu of machine.vcpus) {
    const place = vcpu.state === "parked" ? "never started" : `${vcpu.state} at ${placeOf(vcpu, machine)}`;
    places.set(place, [...(places.get(place) ?? []), vcpu.index]);
  }
  const lines = [...places].map(([place, indexes]) => `\n  vCPU ${ranges(indexes)}: ${place}`);
  const rest = lines.length > MOST_PLACES ? `\n  and ${lines.length - MOST_PLACES} more places` : "";
  return lines.slice(0, MOST_PLACES).join("") + rest;
}

function placeOf({ pc }: Vcpu, { symbols }: Machine): string {
  const symbol = symbols.describe(pc);
  return `PC ${hex(pc)}${symbol ? ` <${symbol}>` : ""}`;
}

/** Ascending numbers as "0-3,7". */
function ranges(numbers: readonly number[]): string {
  const inner = (n: number, at: number): boolean => numbers[at - 1] === n - 1 && numbers[at + 1] === n + 1;
  return numbers
    .map((n, at) => (inner(n, at) ? "-" : n))
    .join()
    .replace(/(,-)+,/g, "-");
}
