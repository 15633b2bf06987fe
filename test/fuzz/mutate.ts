/* Seeded changes to real inputs. The same seed gives the same inputs. */

const PIECES = [
  ...'{}[]()<>"\'`\\/$@#%&*?!:;,.=+-~^|_ \t\n\r0a\0\ufeff\ud800é',
  ...['${', '{{', '}}', '"""', '/*', '..', '->', '?.', ' ? ', ' && ', 'RAW(', '%2', '\\u', '😀'],
  ...['__proto__', 'constructor', 'toString', 'null', '-1', '1e999', '99999999999999999999'],
  ...['&a ', '*a', '<<: ', '- ', ': ', '---\n', '<!--', '<![CDATA[', '&#0;', '[]', '{}', "''"],
];

export function randomSource(seed) {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  return { below, pick: (items) => items[below(items.length)] };
}

const tokensOf = (text) => text.match(/\w+|[^]/g) ?? [''];

/** One of the samples, with a few tokens dropped, added or taken from another sample. */
export function mutate(samples, { below, pick }) {
  const tokens = tokensOf(pick(samples));
  for (let changes = 1 + below(3); changes > 0; changes--) {
    const donor = tokensOf(pick(samples));
    const from = below(donor.length);
    const added = pick([[], [pick(PIECES)], [pick(donor)], donor.slice(from, from + below(8))]);
    tokens.splice(below(tokens.length + 1), pick([0, 1, 1, 1, 3]), ...added);
  }
  return tokens.join('');
}

/** A sample cut in three, so that the middle can be repeated to any length. */
export function stretchable(samples, { below, pick }) {
  const tokens = tokensOf(pick(samples));
  const at = below(tokens.length);
  const end = at + 1 + below(6);
  return {
    head: tokens.slice(0, at).join(''),
    middle: below(3) === 0 ? pick(PIECES) : tokens.slice(at, end).join(''),
    tail: below(3) === 0 ? '' : tokens.slice(end).join(''),
  };
}

export const stretch = ({ head, middle, tail }, length) =>
  head + middle.repeat(Math.ceil(length / middle.length)) + tail;
