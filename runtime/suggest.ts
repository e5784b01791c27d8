const LONGEST_NAME = 64;

/** `; did you mean "x"?` if a known name is near, to end a message with. Otherwise nothing. */
export function didYouMean(name: string, known: Iterable<string>): string {
  if (name.length > LONGEST_NAME) return "";
  let best: string | undefined;
  let limit = Math.min(3, Math.ceil(name.length / 3), name.length - 1);
  for (const other of known) {
    if (other === name || Math.abs(other.length - name.length) > limit) continue;
    const distance = editDistance(name.toLowerCase(), other.toLowerCase());
    if (distance <= limit) [best, limit] = [other, distance - 1];
  }
  return best === undefined ? "" : `; did you mean "${best}"?`;
}

/** Insertions, deletions, changes and swaps of neighbours count one each. */
function editDistance(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], twoAbove[j - 2] + 1);
    }
    [twoAbove, above] = [above, row];
  }
  return above[b.length];
}
