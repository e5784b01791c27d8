export interface Change {
  /** Whether a guest or VMM that was written for the old spec may stop working. */
  readonly breaking: boolean;
  /** Such as `function ipi, argument base`. */
  readonly subject: string;
  /** Such as `width was 32, is now 64`. */
  readonly change: string;
}

type Fact = string | number | boolean | undefined;
type Verdict<T> = boolean | ((...values: T[]) => boolean);

interface ListRules<Entry> {
  /** By default, no addition does. */
  readonly addingBreaks?: Verdict<Entry>;
  /** By default, every removal does. */
  readonly removingBreaks?: Verdict<Entry>;
}

/** The old and the new version of one thing. What is found to differ goes into `changes`. */
export class Comparison<T> {
  constructor(
    readonly before: T,
    readonly after: T,
    private readonly changes: Change[],
    private readonly subject = "",
  ) {}

  report(breaking: boolean, change: string): void {
    this.changes.push({ breaking, subject: this.subject, change });
  }

  /** Whether the fact differs. Unless `breaks` says otherwise, that breaks guests. */
  fact<Value extends Fact>(name: string, read: (side: T) => Value, breaks: Verdict<Value> = true): boolean {
    const [before, after] = [read(this.before), read(this.after)];
    if (before === after) return false;
    this.report(judge(breaks, before, after), `${name} was ${shown(before)}, is now ${shown(after)}`);
    return true;
  }

  part<Part>(name: string, read: (side: T) => Part): Comparison<Part> {
    return new Comparison(read(this.before), read(this.after), this.changes, this.below(name));
  }

  /** Pairs entries by name. */
  list<Entry extends { readonly name: string; readonly description?: string }>(
    kind: string,
    read: (side: T) => readonly Entry[],
    compare: (entry: Comparison<Entry>) => void,
    { addingBreaks = false, removingBreaks = true }: ListRules<Entry> = {},
  ): void {
    const unmatched = new Map(read(this.after).map((entry) => [entry.name, entry]));
    const pair = (before: Entry, after: Entry): Comparison<Entry> =>
      new Comparison(before, after, this.changes, this.below(`${kind} ${before.name}`));
    for (const before of read(this.before)) {
      const after = unmatched.get(before.name);
      const entry = pair(before, after ?? before);
      if (after === undefined) entry.report(judge(removingBreaks, before), "removed");
      else {
        compare(entry);
        if (before.description !== after.description) entry.report(false, "description changed");
        unmatched.delete(before.name);
      }
    }
    for (const added of unmatched.values()) pair(added, added).report(judge(addingBreaks, added), "added");
  }

  private below(name: string): string {
    return this.subject === "" ? name : `${this.subject}, ${name}`;
  }
}

function judge<T>(verdict: Verdict<T>, ...values: T[]): boolean {
  return typeof verdict === "boolean" ? verdict : verdict(...values);
}

function shown(fact: Fact): string {
  return fact === undefined || fact === "" ? "none" : String(fact);
}
