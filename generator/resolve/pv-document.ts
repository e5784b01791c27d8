import type { Integer } from "../load/index.js";
import type { CallingConvention, FeatureControl, HvclCode, IpiFacts, VmmFacts } from "../support/pv/model.js";

// The sections of pv.schema.json, as they are written.

export interface Entry {
  readonly name: string;
  readonly description: string;
  readonly since?: string;
}

export type Width = "u8" | "u16" | "u32" | "u64";

export interface HostRules {
  readonly feature_control: FeatureControl;
  readonly reset_clears_estat: boolean;
  readonly estat_read_folds_pending: boolean;
  readonly estat_write: "or" | "replace";
}

export interface HostEntry extends Entry {
  readonly provisional?: boolean;
  readonly rules?: Partial<HostRules>;
}

export interface LeafEntry extends Entry {
  readonly index: number;
  readonly fields?: readonly LeafFieldEntry[];
  readonly value?: number;
  readonly signature?: string;
  readonly holds?: "features";
  readonly settable?: number;
  readonly probed?: boolean;
}

export interface LeafFieldEntry {
  readonly name: string;
  readonly bits: number | string;
  readonly value: number;
  readonly extension?: string;
  readonly description?: string;
}

export interface RejectionEntry {
  readonly when: string;
  readonly with: string;
  readonly since?: string;
  readonly before?: string;
}

export interface ExampleEntry {
  readonly args?: Readonly<Record<string, Integer>>;
  readonly host?: string;
  readonly cut_to?: Readonly<Record<string, Integer>>;
  readonly rejected_with?: string;
}

export interface FunctionEntry extends Entry {
  readonly number: number;
  readonly feature?: string;
  readonly args?: Readonly<Record<string, Width>>;
  readonly rejects?: readonly RejectionEntry[];
  readonly examples?: readonly ExampleEntry[];
}

export interface PvDocument {
  readonly extensions: readonly { readonly name: string }[];
  readonly hosts: readonly HostEntry[];
  readonly default_host: { readonly name: string };
  readonly features: readonly (Entry & { readonly bit: number; readonly default?: boolean })[];
  readonly cpucfg: {
    readonly architectural_words: number;
    readonly hypervisor_range: { readonly base: number; readonly size: number };
  };
  readonly leaves: readonly LeafEntry[];
  readonly calling_convention: CallingConvention;
  readonly statuses: readonly (Entry & { readonly value: number })[];
  readonly unknown_hypercall: { readonly returns: string };
  readonly hvcl_codes: readonly (Entry & Pick<HvclCode, "code" | "action" | "feature">)[];
  readonly functions: readonly FunctionEntry[];
  readonly pv_ipi: IpiFacts;
  readonly steal_time: {
    readonly feature: string;
    readonly preempt_feature: string;
    readonly size: number;
    readonly enable_bit: number;
    readonly preempted_value: number;
    readonly fields: readonly (Entry & { readonly offset: number; readonly type: Width })[];
  };
  readonly probes: readonly (Entry & { readonly attribute: number; readonly succeeds: boolean })[];
  readonly vmm: Pick<VmmFacts, "errors" | "groups"> & {
    readonly exit_reasons: Readonly<Record<"hypercall" | "debug" | "system_event", number>>;
    readonly crash_event: number;
    readonly pvtime_attribute: number;
    readonly registers: Readonly<Record<"cpuid" | "estat" | "vcpu_reset" | "debug_inst", Integer>>;
    readonly debug_instruction: number;
  };
}

export const requiredSections: readonly (keyof PvDocument)[] = [
  "hosts",
  "default_host",
  "features",
  "cpucfg",
  "leaves",
  "calling_convention",
  "statuses",
  "unknown_hypercall",
  "hvcl_codes",
  "pv_ipi",
  "steal_time",
  "vmm",
];

export const bitsOf = (width: Width): number => Number(width.slice(1));
