import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseJson, writeJson } from '../../../src/core/java/json.js';
import { slurpOrdinary } from '../../../src/languages/groovy/library/slurping.js';

const seeded = { seed: 20261220, numRuns: 1000 };
const exact = (text) => parseJson(text, { decimals: true, allowControlCharacters: true });

const digits = fc.stringMatching(/^-?(0|[1-9]\d{0,6})(\.\d{1,6})?$/);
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

describe("JsonSlurper's quick reader", () => {
  it('reads ordinary JSON as the shared parser does', () => {
    const agrees = (text) => {
      const value = slurpOrdinary(text);
      expect(value).toEqual(exact(text));
      expect(writeJson(value)).toBe(writeJson(exact(text)));
    };
    fc.assert(fc.property(json, agrees), seeded);
  });

  it('gives up on a damaged text, or else agrees', () => {
    const damage = fc.constantFrom('', ...'"\\,:{}[]-.0e5 x');
    const agrees = (text, at, mark) => {
      const damaged = text.slice(0, at % text.length) + mark + text.slice((at % text.length) + 1);
      const value = slurpOrdinary(damaged);
      if (value !== undefined) expect(writeJson(value)).toBe(writeJson(exact(damaged)));
    };
    fc.assert(fc.property(json, fc.nat(), damage, agrees), seeded);
  });

  it.each([
    '[1e3]',
    '[1234567890123456]',
    '[1,]',
    'undefined',
    '',
    '['.repeat(1001) + ']'.repeat(1001),
  ])('leaves case %# to the shared parser', (text) => expect(slurpOrdinary(text)).toBeUndefined());
});
