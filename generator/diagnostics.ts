import { closest, distance } from "fastest-levenshtein";

export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

/** A range of a spec file, as offsets into its text. */
export interface Place {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

export interface Diagnostic {
  readonly place: Place;
  readonly message: string;
  readonly hint?: string;
  /** The other side of a conflict. */
  readonly related?: { readonly place: Place; readonly message: string };
}

/** Collects the errors of a whole run, so that one mistake does not hide the next. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];

  error(place: Place, message: string, more: Pick<Diagnostic, "hint" | "related"> = {}): void {
    this.all.push({ place, message, ...more });
  }

  unknownName(place: Place, kind: string, name: string, known: Iterable<string>): void {
    this.error(place, `There is no ${kind} named "${name}".`, { hint: didYouMean(name, known) });
  }
}

export function didYouMean(name: string, known: Iterable<string>): string | undefined {
  const names = [...known];
  if (names.length === 0) return undefined;
  const nearest = names.find((other) => other.toLowerCase() === name.toLowerCase());
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  const guess = closest(name, names);
  return distance(name, guess) <= Math.max(1, Math.ceil(name.length / 3)) ? `Did you mean "${guess}"?` : undefined;
}
