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
  /** The name that could not be found, if that is the error. */
  readonly missing?: string;
}

/** Collects the errors of a whole run, so that one mistake does not hide the next. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];
  /** The files and entries that were left out of the document because of an error. */
  readonly skipped: Place[] = [];

  error(place: Place, message: string, more: Pick<Diagnostic, "hint" | "related"> = {}): void {
    this.all.push({ place, message, ...more });
  }

  unknownName(place: Place, kind: string, name: string, known: Iterable<string>): void {
    const message = `There is no ${kind} named "${name}".`;
    this.all.push({ place, message, hint: didYouMean(name, known), missing: name });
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
