const MOST_COMPARISONS = 1_000_000;

/** Gives [{sign, text}], where the sign is '-', '+' or ''. */
export function diffLines(before, after) {
  if (before.length * after.length > MOST_COMPARISONS)
    return [
      ...before.map((text) => ({ sign: '-', text })),
      ...after.map((text) => ({ sign: '+', text })),
    ];
  // How many lines the two have in common, from each pair of places to their ends.
  const common = Array.from({ length: before.length + 1 }, () => new Uint16Array(after.length + 1));
  for (let a = before.length - 1; a >= 0; a--)
    for (let b = after.length - 1; b >= 0; b--)
      common[a][b] =
        before[a] === after[b]
          ? common[a + 1][b + 1] + 1
          : Math.max(common[a + 1][b], common[a][b + 1]);
  const rows = [];
  for (let a = 0, b = 0; a < before.length || b < after.length;) {
    if (before[a] === after[b]) {
      rows.push({ sign: '', text: before[a++] });
      b++;
    } else if (b === after.length || (a < before.length && common[a + 1][b] >= common[a][b + 1]))
      rows.push({ sign: '-', text: before[a++] });
    else rows.push({ sign: '+', text: after[b++] });
  }
  return rows;
}

/** A text as [what it shares with the other at the start, its own part, what they share at the end]. */
export function ownPart(text, other) {
  const most = Math.min(text.length, other.length);
  let start = 0;
  while (start < most && text[start] === other[start]) start++;
  let end = 0;
  while (end < most - start && text.at(-1 - end) === other.at(-1 - end)) end++;
  return [
    text.slice(0, start),
    text.slice(start, text.length - end),
    text.slice(text.length - end),
  ];
}
