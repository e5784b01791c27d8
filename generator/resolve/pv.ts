import type { Diagnostics } from "../diagnostics.js";
import type { SpecDocument } from "../load/index.js";
import { placeOf } from "../load/places.js";
import type * as Model from "../support/pv/model.js";
import { type HostRules, type PvDocument, requiredSections } from "./pv-document.js";
import { type FunctionSpec, resolveFunctions } from "./pv-functions.js";
import { type LeafSpec, resolveLeaves } from "./pv-leaves.js";
import { type Described, PvScope } from "./pv-scope.js";
import { resolveStealTime, type StealTimeSpec } from "./pv-steal-time.js";

export type FeatureSpec = Model.Feature & Described & { readonly default: boolean };

export interface StatusSpec extends Described {
  readonly name: string;
  readonly value: number;
}

/** The tables of the generated model, with what only the emitters need. Lists are in numeric order. */
export interface PvSpec extends Omit<Model.PvTables, "statuses"> {
  readonly hosts: readonly (Model.HostVersion & Described)[];
  readonly features: readonly FeatureSpec[];
  readonly leaves: readonly LeafSpec[];
  readonly statuses: readonly StatusSpec[];
  readonly codes: readonly (Model.HvclCode & Described)[];
  readonly functions: readonly FunctionSpec[];
  readonly stealTime: StealTimeSpec;
  readonly probes: readonly (Model.Probe & Described)[];
}

/** Undefined, after an error, when there is too little to go on. */
export function resolvePv(sections: SpecDocument, diagnostics: Diagnostics): PvSpec | undefined {
  const document = sections as unknown as PvDocument;
  const missing = requiredSections.filter((name) => Object.keys(document[name] ?? {}).length === 0);
  if (missing.length > 0) {
    diagnostics.error(placeOf(sections), `The spec lacks these sections: ${missing.join(", ")}.`);
    return undefined;
  }
  const scope = new PvScope(document, diagnostics);
  const { hvcl_codes: codes, statuses, probes, cpucfg } = document;
  checkNumbersAndNames(scope);
  const features = document.features
    .map((entry) => ({ ...scope.entry(entry), bit: entry.bit, default: entry.default ?? false }))
    .sort((a, b) => a.bit - b.bit);
  return {
    hosts: resolveHosts(features, scope),
    defaultHost: scope.host(document.default_host, "name") ?? "",
    features,
    cpucfg: { architecturalWords: cpucfg.architectural_words, hypervisorRange: cpucfg.hypervisor_range },
    leaves: resolveLeaves(scope),
    convention: resolveConvention(scope),
    statuses: statuses.map(({ name, value, description }) => ({ name, value, description })),
    unknownStatus: scope.lookUp(document.unknown_hypercall, "returns", "status", statuses)?.name ?? "",
    codes: codes
      .map((entry) => ({ ...scope.gatedEntry(entry), code: entry.code, action: entry.action }))
      .sort((a, b) => a.code - b.code),
    functions: resolveFunctions(scope),
    ipi: document.pv_ipi,
    stealTime: resolveStealTime(scope),
    probes: probes
      .map((entry) => ({ ...scope.entry(entry), attribute: entry.attribute, succeeds: entry.succeeds }))
      .sort((a, b) => a.attribute - b.attribute),
    vmm: resolveVmm(document.vmm),
  };
}

function checkNumbersAndNames(scope: PvScope): void {
  const { features, statuses, leaves, hvcl_codes: codes, functions, probes } = scope.document;
  scope.unique(features, "bit", "bit");
  scope.unique(statuses, "value", "value");
  scope.unique(codes, "code", "code");
  scope.unique(probes, "attribute", "attribute");
  const services = codes.filter(({ action }) => action === "function");
  scope.unique(services, "action", "action");
  if (services.length === 0) {
    scope.diagnostics.error(placeOf(codes[0], "action"), 'One HVCL code needs the action "function".', {
      missing: "action",
    });
  }
  scope.distinctConstants(
    [
      ["KVM_FEATURE_", features],
      ["KVM_HCALL_FUNC_", functions],
      ["KVM_HCALL_", [...codes, ...statuses]],
      ["CPUCFG_", leaves],
      ...leaves.map(({ name, fields = [] }) => [`CPUCFG_${name.toUpperCase()}_`, fields] as [string, typeof fields]),
    ],
    ["CPUCFG_KVM_BASE", "CPUCFG_KVM_SIZE"],
  );
}

function resolveHosts(features: readonly FeatureSpec[], scope: PvScope): PvSpec["hosts"] {
  const [oldest] = scope.hosts;
  const ruleNames: (keyof HostRules)[] = [
    "feature_control",
    "reset_clears_estat",
    "estat_read_folds_pending",
    "estat_write",
  ];
  const unstated = ruleNames.filter((rule) => oldest.rules?.[rule] === undefined);
  if (unstated.length > 0) {
    scope.diagnostics.error(
      placeOf(oldest, "name"),
      `The oldest host must state these rules: ${unstated.join(", ")}.`,
      { missing: unstated[0] },
    );
  }
  const maskOf = (chosen: FeatureSpec[]): number => chosen.reduce((mask, { bit }) => mask + 2 ** bit, 0);
  let rules = {} as HostRules;
  return scope.hosts.map(({ name, description, provisional = false, rules: changes }, order) => {
    rules = { ...rules, ...changes };
    const present = features.filter(({ since }) => scope.order(since) <= order);
    return {
      name,
      description,
      order,
      provisional,
      features: maskOf(present),
      defaultFeatures: maskOf(present.filter((feature) => feature.default)),
      featureControl: rules.feature_control,
      resetClearsEstat: rules.reset_clears_estat,
      estatReadFoldsPending: rules.estat_read_folds_pending,
      estatWrite: rules.estat_write,
    };
  });
}

function resolveConvention({ document, diagnostics }: PvScope): Model.CallingConvention {
  const convention = document.calling_convention;
  convention.arguments.forEach((register, index, all) => {
    const first = all.indexOf(register);
    if (register !== convention.function && first === index) return;
    const place = first < index ? placeOf(all, first) : placeOf(convention, "function");
    diagnostics.error(placeOf(all, index), `Register ${register} cannot carry two values.`, {
      related: { place, message: "It is also used here." },
    });
  });
  return convention;
}

function resolveVmm({ errors, groups, exit_reasons: exits, registers, ...vmm }: PvDocument["vmm"]): Model.VmmFacts {
  return {
    errors,
    exitReasons: { hypercall: exits.hypercall, debug: exits.debug, systemEvent: exits.system_event },
    crashEvent: vmm.crash_event,
    groups,
    pvtimeAttribute: vmm.pvtime_attribute,
    registers: {
      cpuid: BigInt(registers.cpuid),
      estat: BigInt(registers.estat),
      vcpuReset: BigInt(registers.vcpu_reset),
      debugInst: BigInt(registers.debug_inst),
    },
    debugInstruction: vmm.debug_instruction,
  };
}
