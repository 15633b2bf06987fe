/** Text with one layer of escapes undone, and where each character of it came from. */
export interface Decoded {
  readonly text: string;
  originOf(place: number): number;
}

// A URL's escapes become one character a byte, which is how secrets are looked for in them.
const ESCAPES =
  /%([\da-f]{2})|\\u([\da-f]{4})|&#x([\da-f]{1,5});|&#(\d{1,6});|&(lt|gt|quot|apos|amp);/gi;
const ENTITIES: Readonly<Record<string, string>> = {
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  amp: '&',
};

/** Undoes URL, XML and `\u` escapes, in which a payload may carry another. Undefined if it has none. */
export function decodeEscapes(encoded: string): Decoded | undefined {
  if (!encoded.includes('%') && !encoded.includes('&') && !encoded.includes('\\u'))
    return undefined;
  // After the character at places[i], the decoded text lags by shifts[i].
  const places: number[] = [];
  const shifts: number[] = [];
  let text = '';
  let copied = 0;
  for (const found of encoded.matchAll(ESCAPES)) {
    text += encoded.slice(copied, found.index) + characterOf(found);
    copied = found.index + found[0].length;
    places.push(text.length - 1);
    shifts.push(copied - text.length);
  }
  if (places.length === 0) return undefined;
  return {
    text: text + encoded.slice(copied),
    originOf: (place) => place + (shifts[countBelow(places, place) - 1] ?? 0),
  };
}

function characterOf([, percent, unicode, hex, decimal, entity]: RegExpExecArray): string {
  if (entity !== undefined) return ENTITIES[entity.toLowerCase()] ?? ' ';
  return String.fromCodePoint(decimal ? +decimal : parseInt(percent ?? unicode ?? hex ?? '', 16));
}

function countBelow(sorted: readonly number[], limit: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as number) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
