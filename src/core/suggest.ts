/** A name without its letter case, dashes and underscores: `set-body` and `setBody` agree. */
export function looseName(name: string): string {
  return name.replace(/[-_]/g, '').toLowerCase();
}

/** ` Did you mean "setBody"?`, or nothing if no candidate is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const wanted = looseName(name);
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(wanted.length / 3) + 1);
  for (const candidate of candidates) {
    const other = looseName(candidate);
    if (Math.abs(other.length - wanted.length) >= bestDistance) continue;
    const distance = editDistance(wanted, other);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}

// Counts a swap of two neighbours as one edit, since that is the commonest typo.
function editDistance(a: string, b: string): number {
  const cell = (row: number[], index: number): number => row[index] ?? Infinity;
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      current[j] = Math.min(
        cell(previous, j) + 1,
        cell(current, j - 1) + 1,
        cell(previous, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? cell(older, j - 2) + 1 : Infinity,
      );
    }
    [older, previous] = [previous, current];
  }
  return cell(previous, b.length);
}
