import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Masker } from '../../src/logging/mask/masker.js';

const SEEDED = { seed: 3, numRuns: 600 };
const masker = new Masker(true);

// No other text here holds a Z, so one Z in the output is a leak.
const pieces = (...units) => fc.array(fc.constantFrom(...units), { maxLength: 6 });
const secretOf = (...units) => pieces(...units).map((parts) => `Z${parts.join('Z')}Z`);
const anySecret = secretOf(...' "\'\\{}[]<>&,:=\n/%é', '", "', '</pin>', ']]');
const wordSecret = secretOf(...'{}[],:=/é;');
const key = fc.constantFrom('pin', 'dbPassword', 'API_KEY', 'access-token', 'Authorization');
const xmlText = (text) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const holder = fc.oneof(
  fc
    .tuple(key, anySecret, fc.nat(2), fc.nat(2))
    .map(([name, secret, shape, indent]) =>
      JSON.stringify({ a: 1, [name]: [secret, [1, secret], { x: [secret] }][shape] }, null, indent),
    ),
  fc.tuple(key, anySecret).map(([name, secret]) => `<n:${name}>${xmlText(secret)}</n:${name}>`),
  fc.tuple(key, anySecret).map(([name, secret]) => `<a ${name}="${xmlText(secret)}" b="c"/>`),
  fc
    .tuple(key, anySecret)
    .map(([name, secret]) => `${new URLSearchParams({ [name]: secret })}&b=c`),
  fc.tuple(key, wordSecret).map(([name, secret]) => `a ${name}: ${secret} b`),
  fc.tuple(key, secretOf(...' &,:"[]')).map(([name, secret]) => `{a=b, ${name}=${secret}, c=d}`),
);

const WRAPPERS = [
  (text) => JSON.stringify({ note: 'x', inner: text }),
  (text) => JSON.stringify([text]),
  (text) => `Received ${text} today`,
  (text) => `<m>${xmlText(text)}</m>`,
  (text) => `data=${encodeURIComponent(text)}&n=1`,
];

test('no secret leaks under any nesting, quoting or truncation', () => {
  const wrappers = fc.array(fc.constantFrom(...WRAPPERS), { maxLength: 2 });
  fc.assert(
    fc.property(holder, wrappers, fc.nat(400), (inner, wraps, cut) => {
      const text = wraps.reduce((wrapped, wrap) => wrap(wrapped), inner);
      for (const shown of [text, text.slice(0, cut % text.length)])
        expect(masker.mask(shown), shown).not.toContain('Z');
    }),
    SEEDED,
  );
});

test('the other fields of well-formed JSON stay', () => {
  fc.assert(
    fc.property(key, secretOf(...' "\\{}[],:\n'), (name, secret) => {
      const masked = masker.mask(JSON.stringify({ a: 'x', [name]: secret, b: 'y' }));
      expect(JSON.parse(masked)).toEqual({ a: 'x', [name]: '**********', b: 'y' });
    }),
    SEEDED,
  );
});

/** Text that counts how many characters the masker reads of it by index or by search. */
function countingReads(text) {
  const counted = Object.assign(new String(text), { reads: 0 });
  for (const method of ['charAt', 'charCodeAt'])
    counted[method] = (at) => (counted.reads++, text[method](at));
  counted.indexOf = (wanted, from = 0) => {
    const at = text.indexOf(wanted, from);
    counted.reads += (at < 0 ? text.length : at) - from;
    return at;
  };
  return counted;
}

test('the work grows linearly, whatever is repeated', () => {
  const marks = [
    ...'"\'\\{}[]<>=:, \n&4',
    'pin',
    'cookie',
    '://',
    '<pin>',
    'pin="',
    '{pin=',
    '4111 ',
  ];
  const readsFor = (text) => {
    const counted = countingReads(text);
    masker.mask(counted);
    return counted.reads;
  };
  fc.assert(
    fc.property(pieces(...marks), (parts) => {
      const unit = parts.join('');
      expect(readsFor(unit.repeat(400))).toBeLessThanOrEqual(5 * readsFor(unit.repeat(100)) + 2000);
    }),
    { ...SEEDED, numRuns: SEEDED.numRuns / 3 },
  );
});
