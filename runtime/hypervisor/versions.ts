import type { Feature, HostVersion, PvTables } from "../../generated/pv/model.js";
import { InputError } from "../errors.js";

export function findHostVersion({ hosts, defaultHost }: PvTables, name = defaultHost): HostVersion {
  const version = hosts.find((host) => host.name === name);
  if (version !== undefined) return version;
  const names = hosts.map((host) => `"${host.name}"`).join(", ");
  throw new InputError(`There is no KVM version ${JSON.stringify(name)}; choose one of ${names}.`);
}

export function findFeature({ features }: PvTables, name: string): Feature {
  const plain = (text: string): string => String(text).toLowerCase().replaceAll("-", "_");
  const feature = features.find((other) => plain(other.name) === plain(name));
  if (feature !== undefined) return feature;
  throw new InputError(`There is no feature "${name}"; choose from ${features.map((f) => f.name).join(", ")}.`);
}

/** The version's default mask, changed as far as that version lets a VMM change it. */
export function chooseFeatures(
  model: PvTables,
  version: HostVersion,
  enable: readonly string[],
  disable: readonly string[],
): number {
  const on = enable.map((name) => findFeature(model, name));
  const off = disable.map((name) => findFeature(model, name));
  let mask = version.defaultFeatures;
  for (const feature of on) {
    if (off.includes(feature)) throw new InputError(`The feature "${feature.name}" is both enabled and disabled.`);
    if (((version.features >>> feature.bit) & 1) === 0) {
      throw new InputError(`The feature "${feature.name}" needs KVM ${feature.since} or later, not ${version.name}.`);
    }
    mask |= 1 << feature.bit;
  }
  for (const feature of off) mask &= ~(1 << feature.bit);
  if (mask >>> 0 !== version.defaultFeatures && version.featureControl === "none") {
    const first = model.hosts.find((host) => host.featureControl !== "none");
    throw new InputError(`KVM ${version.name} cannot switch features on or off${first ? `; ${first.name} can` : ""}.`);
  }
  return mask >>> 0;
}
