import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { JsonParser, JsonSyntaxError } from '../../src/core/java/json-parser.js';
import { toPlain, writeJson } from '../../src/core/java/json.js';

const seeded = { seed: 20261220, numRuns: 1000 };
const read = (text, options = {}) => new JsonParser(text, options).document();
// Written again, since a whole number has no negative zero here.
const plain = (value) => JSON.stringify(toPlain(value));

const digits = fc.stringMatching(/^-?(0|[1-9]\d{0,17})(\.\d{1,9})?$/);
const quoted = fc
  .oneof(
    fc.constantFrom('a', 'b', '2', '1', '', '__proto__', 'k'.repeat(70)),
    fc.string({ unit: 'binary', maxLength: 4 }),
  )
  .map((text) => JSON.stringify(text));
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(digits, quoted, fc.constantFrom('true', 'false', 'null')),
    fc.array(tie('json'), { maxLength: 4 }).map((items) => `[ ${items.join(',\n')}]`),
    fc
      .array(fc.tuple(quoted, tie('json')), { maxLength: 4 })
      .map((entries) => `{${entries.map((entry) => entry.join(' :\t')).join()} }`),
  ),
}));

describe('the exact JSON parser', () => {
  it('reads what JSON.parse reads, whichever keys it has met before', () => {
    const agrees = (text) => {
      expect(plain(read(text))).toBe(JSON.stringify(JSON.parse(text)));
    };
    fc.assert(fc.property(json, agrees), seeded);
  });

  it('keeps the digits of a decimal', () => {
    const kept = (text) => {
      const written = writeJson(read(text, { decimals: true }), { plainDecimals: true });
      expect(written).toBe(text.replace(/^-(?=[0.]+$)/, ''));
    };
    fc.assert(fc.property(digits, kept), seeded);
  });

  it('refuses a damaged text exactly where JSON.parse does', () => {
    const damage = fc.constantFrom('', ...'"\\,:{}[]-.05 x');
    const agrees = (text, at, mark) => {
      const damaged = text.slice(0, at % text.length) + mark + text.slice((at % text.length) + 1);
      let expected;
      try {
        expected = JSON.stringify(JSON.parse(damaged));
      } catch {
        expect(() => read(damaged)).toThrow(JsonSyntaxError);
        return;
      }
      expect(plain(read(damaged))).toBe(expected);
    };
    fc.assert(fc.property(json, fc.nat(), damage, agrees), seeded);
  });

  it('holds a key that it has met before to the options of this reading', () => {
    for (const text of ['{"a\tb": 1}', '{"a\tb": 1}']) read(text, { allowControlCharacters: true });
    expect(() => read('{"a\tb": 1}')).toThrow('closing quote');
    read('{"long": 1}');
    expect(() => read('{"long": 1}', { maxStringLength: 3 })).toThrow('longer than the limit');
  });
});
