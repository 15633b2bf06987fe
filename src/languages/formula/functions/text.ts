import { passesLuhn } from '../../../support/luhn.js';
import { declare, type Kind } from '../declare.js';
import { anything, count, filled, optional, text } from '../kinds.js';
import type { Sizes } from '../sizes.js';

// Positions count whole characters, so that no cut falls within an emoji.
const SURROGATE = /[\ud800-\udbff]/;
const charactersOf = (s: string): string | string[] => (SURROGATE.test(s) ? Array.from(s) : s);

function cut(s: string, start: number, end?: number): string {
  const part = charactersOf(s).slice(start, end);
  return typeof part === 'string' ? part : part.join('');
}

function padding(s: string, n: number, c: string, sizes: Sizes): string {
  const missing = n - charactersOf(s).length;
  if (missing <= 0) return '';
  sizes.checkText(n);
  if (c.length === 1) return c.repeat(missing);
  return cut(c.repeat(Math.ceil(missing / charactersOf(c).length)), 0, missing);
}

const fallback: Kind = { ...anything, bare: 'text' };

export const textFunctions = [
  declare({
    name: 'IFNULL',
    summary: '`b` if `a` is absent, else `a`.',
    parameters: { a: anything, b: fallback },
    examples: [{ formula: 'IFNULL(${currency},EUR)', gives: 'EUR' }],
    run: ({ a, b }) => a ?? b,
  }),
  declare({
    name: 'IFEMPTY',
    summary: '`b` if `a` is empty text, else `a`. An absent `a` stays absent.',
    parameters: { a: anything, b: fallback },
    examples: [{ formula: 'IFEMPTY(${memo},no memo)', given: { memo: '' }, gives: 'no memo' }],
    run: ({ a, b }) => (a === '' ? b : a),
  }),
  declare({
    name: 'IFNULLOREMPTY',
    summary: '`b` if `a` is absent or empty text, else `a`.',
    parameters: { a: anything, b: fallback },
    examples: [{ formula: 'IFNULLOREMPTY(${memo},none)', given: { memo: 'Rent' }, gives: 'Rent' }],
    run: ({ a, b }) => (a === null || a === '' ? b : a),
  }),
  declare({
    name: 'LENGTH',
    summary: 'The number of characters, or of elements in a list. Also written `${s}.length`.',
    parameters: { s: { bare: 'text', read: (s) => (Array.isArray(s) ? s : text.read(s)) } },
    examples: [
      { formula: 'LENGTH(Zoë Adams)', gives: '9' },
      { formula: '${codes}.length', given: { codes: ['AM04', 'AC01'] }, gives: '2' },
    ],
    run: ({ s }) => (typeof s === 'string' ? charactersOf(s) : s).length,
  }),
  declare({
    name: 'SUBSTRING',
    summary:
      'The first `n` characters. With `end`, those from position `n` up to `end`, counted from 0.',
    parameters: { s: text, n: count, end: optional(count) },
    examples: [
      { formula: 'SUBSTRING(NL91ABNA0417,2)', gives: 'NL' },
      { formula: 'SUBSTRING(NL91ABNA0417,4,8)', gives: 'ABNA' },
    ],
    run: ({ s, n, end }) => (end === undefined ? cut(s, 0, n) : cut(s, n, end)),
  }),
  declare({
    name: 'SUBSTRING_BETWEEN',
    summary: 'What lies between the first `open` and the next `close`; absent if one is missing.',
    parameters: { s: text, open: text, close: text },
    examples: [
      { formula: 'SUBSTRING_BETWEEN(/INV/2291/,INV/,/)', gives: '2291' },
      { formula: 'SUBSTRING_BETWEEN(/INV/2291,INV/,/)', gives: null },
    ],
    run({ s, open, close }) {
      const start = s.indexOf(open);
      const end = start < 0 ? -1 : s.indexOf(close, start + open.length);
      return end < 0 ? null : s.slice(start + open.length, end);
    },
  }),
  declare({
    name: 'RIGHTSTRING',
    summary: 'The last `n` characters. Also written `${s}.rightString[4]`.',
    parameters: { s: text, n: count },
    examples: [{ formula: 'RIGHTSTRING(NL91ABNA0417,4)', gives: '0417' }],
    run: ({ s, n }) => (n === 0 ? '' : cut(s, -n)),
  }),
  declare({
    name: 'PADLEFTSTRING',
    summary: 'Puts `c` in front until there are `n` characters. It never shortens.',
    parameters: { s: text, n: count, c: filled },
    examples: [{ formula: 'PADLEFTSTRING(42,6,0)', gives: '000042' }],
    run: ({ s, n, c }, { sizes }) => padding(s, n, c, sizes) + s,
  }),
  declare({
    name: 'PADRIGHTSTRING',
    summary: 'Puts `c` behind until there are `n` characters. It never shortens.',
    parameters: { s: text, n: count, c: filled },
    examples: [{ formula: 'PADRIGHTSTRING(ABNANL2A,11,X)', gives: 'ABNANL2AXXX' }],
    run: ({ s, n, c }, { sizes }) => s + padding(s, n, c, sizes),
  }),
  declare({
    name: 'STRIPSTART',
    summary: 'Takes the characters of `c` off the front, as often as they stand there.',
    parameters: { s: text, c: text },
    examples: [{ formula: 'STRIPSTART(000420,0)', gives: '420' }],
    run({ s, c }) {
      const unwanted = new Set(c);
      let start = 0;
      for (const character of s) {
        if (!unwanted.has(character)) break;
        start += character.length;
      }
      return s.slice(start);
    },
  }),
  declare({
    name: 'REPLACE',
    summary: 'Replaces every `old` by `new`. Both are plain text, not patterns.',
    parameters: { s: text, old: text, new: text },
    examples: [{ formula: 'REPLACE(12<,>50,<,>,.)', gives: '12.50' }],
    run({ s, old, new: replacement }, { sizes }) {
      if (old === '') return s;
      const parts = s.split(old);
      const growth = (parts.length - 1) * (replacement.length - old.length);
      if (growth > 0) sizes.checkText(s.length + growth);
      return parts.join(replacement);
    },
  }),
  declare({
    name: 'TOLOWERCASE',
    summary: 'The text in small letters.',
    parameters: { s: text },
    examples: [{ formula: 'TOLOWERCASE(SEPA)', gives: 'sepa' }],
    run: ({ s }) => s.toLowerCase(),
  }),
  declare({
    name: 'TOUPPERCASE',
    summary: 'The text in capitals.',
    parameters: { s: text },
    examples: [{ formula: 'TOUPPERCASE(eur)', gives: 'EUR' }],
    run: ({ s }) => s.toUpperCase(),
  }),
  declare({
    name: 'SPLIT',
    summary: 'Cuts at each `sep`, into a list of `value` and `key`. Empty parts stay.',
    parameters: { s: text, sep: filled },
    examples: [
      { formula: 'SPLIT(12/27,/)', gives: '[{"value":"12","key":"0"},{"value":"27","key":"1"}]' },
    ],
    run({ s, sep }, { sizes }) {
      const parts = s.split(sep);
      sizes.checkList(parts.length);
      return parts.map((value, index) => ({ value, key: String(index) }));
    },
  }),
  declare({
    name: 'VALIDATE_CARDS_WITH_LUHN_ALGO',
    summary: 'Whether the text is all digits and ends in the right Luhn check digit.',
    parameters: { s: text },
    examples: [
      { formula: 'VALIDATE_CARDS_WITH_LUHN_ALGO(5555555555554444)', gives: 'true' },
      { formula: 'VALIDATE_CARDS_WITH_LUHN_ALGO(5555 5555 5555 4444)', gives: 'false' },
    ],
    run: ({ s }) => passesLuhn(s),
  }),
];
