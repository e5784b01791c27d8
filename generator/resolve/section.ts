import type { Diagnostics } from "../diagnostics.js";
import { placeOf } from "../load/places.js";

/** A resolved section. It remembers the entries that had errors, so that using one is not a second error. */
export class Section<Value> {
  private readonly byName = new Map<string, Value | undefined>();

  constructor(
    private readonly kind: string,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Resolves each entry; `resolve` gives undefined for one whose error it has reported. */
  define<Entry extends { name: string }>(entries: unknown, resolve: (entry: Entry) => Value | undefined): this {
    for (const entry of (entries ?? []) as Entry[]) this.byName.set(entry.name, resolve(entry));
    return this;
  }

  get(name: string): Value | undefined {
    return this.byName.get(name);
  }

  /** The entry whose name is written at `node[key]`. */
  find(node: object, key: string | number): Value | undefined {
    const name = (node as Record<string, string>)[key];
    if (!this.byName.has(name)) this.diagnostics.unknownName(placeOf(node, key), this.kind, name, this.byName.keys());
    return this.byName.get(name);
  }

  get values(): Value[] {
    return [...this.byName.values()].filter((value) => value !== undefined);
  }
}
