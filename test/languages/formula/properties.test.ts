import Big from 'big.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LoadError } from '../../../src/core/problems.js';
import { argumentCounts } from '../../../src/languages/formula/declare.js';
import { byName, FUNCTION_GROUPS } from '../../../src/languages/formula/functions/index.js';
import { parseFormula } from '../../../src/languages/formula/parse.js';
import { formulas, SEEDED } from './support.js';

const ALL = Object.values(FUNCTION_GROUPS).flat();
const money = fc
  .tuple(fc.bigInt(-(10n ** 24n), 10n ** 24n), fc.nat(8))
  .map(([digits, scale]) => new Big(`${digits}e-${scale}`).toFixed(scale));
const plain = (big) => (big.eq(0) ? '0' : big.toFixed());
const PIECES = [
  ...[
    '${',
    '}',
    '${a}',
    '${b}',
    '(',
    ')',
    '[',
    ']',
    ',',
    '<,>',
    '"',
    "'",
    ' ',
    '=',
    '-',
    '*',
    '.%',
    '!',
    '&&',
  ],
  ...[
    '1',
    '.5',
    'a',
    '{"',
    '\\',
    '.length',
    '.rightString[',
    'NOW',
    'IFNULL(',
    'DIFFTIMESTAMP(',
    'CREATE_ARRAY(',
    'RANDOM[',
    'CONSOLIDATE(',
  ],
];
const formulaLike = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 14 })
  .map((parts) => parts.join(''));

describe('for any input', () => {
  it('money is exact', async () => {
    const f = await formulas({
      sum: '= ${a} + ${b} - ${c}',
      product: '= ${a} * ${b}',
      back: '= ${a} * 0.015 / 0.015',
      rest: '= ${a} % 0.07',
      less: '= ${a} + 0 < ${b}',
      total: 'GET_VALUE_FROM_JSON_PAYLOAD(CONSOLIDATE(rows,by,sum),[0].sum)',
    });
    const property = fc.asyncProperty(money, money, money, async (a, b, c) => {
      const given = { a, b, c, rows: [a, b, c].map((sum) => ({ by: 1, sum })) };
      expect(await f.sum(given)).toBe(plain(new Big(a).plus(b).minus(c)));
      expect(await f.product(given)).toBe(plain(new Big(a).times(b)));
      expect(await f.back(given)).toBe(plain(new Big(a)));
      expect(await f.rest(given)).toBe(plain(new Big(a).mod('0.07')));
      expect(await f.less(given)).toBe(String(new Big(a).lt(b)));
      expect(await f.total(given)).toBe(plain(new Big(a).plus(b).plus(c)));
    });
    await fc.assert(property, SEEDED);
  });

  it('a quotient is right to 34 digits', async () => {
    const Wide = Big();
    Wide.DP = 200;
    const { divide } = await formulas({ divide: '= ${a} / ${b}' });
    const property = fc.asyncProperty(money, money, async (a, b) => {
      fc.pre(!new Big(b).eq(0));
      expect(await divide({ a, b })).toBe(plain(new Wide(a).div(b).prec(34, Big.roundHalfEven)));
    });
    await fc.assert(property, SEEDED);
  });

  it('no value is read as a formula', async () => {
    const same = await formulas({
      alone: '${a}',
      quoted: 'IFNULL("${a}",x)',
      replaced: 'REPLACE(x,x,${a})',
      calculated: '= IFNULL(${none},${a})',
      listed: 'GET_ATTRIBUTE_VALUE_FROM_ARRAY_BY_INDEX(CREATE_ARRAY(1,[k],[${a}]),k,1)',
      cached: 'REMOVE_DATA_FROM_CACHE(SUBSTRING(IFNULL(key,SET_DATA_TO_CACHE(${a},key)),3))',
      base32: 'DECODESTRING32(ENCODESTRING32(${a}))',
      base64: 'DECODESTRING64(ENCODESTRING64(${a}))',
    });
    const value = fc.oneof(formulaLike, fc.string({ unit: 'grapheme' }));
    const property = fc.asyncProperty(value, async (a) => {
      for (const run of Object.values(same)) expect(await run.value({ a, b: 'other' })).toBe(a);
    });
    await fc.assert(property, SEEDED);
  });

  it('the parser gives a formula, or a fault within the text', () => {
    const functions = byName(ALL);
    const start = fc.constantFrom('', '= ', 'IFNULL(', 'CREATE_ARRAY(1,[');
    const property = fc.property(start, fc.oneof(formulaLike, fc.string()), (head, tail) => {
      const text = head + tail;
      try {
        expect(parseFormula(text, functions, 64)).toHaveProperty('type');
      } catch (error) {
        expect(error).toBeInstanceOf(LoadError);
        expect(error.where.offset).toBeLessThan(text.length);
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 5000 });
  });

  it.each(PIECES)('the parser ends on a long run of %s', (piece) => {
    for (const head of ['', '= ', 'IFNULL(', 'CREATE_ARRAY(1,[']) {
      let outcome;
      try {
        outcome = parseFormula(head + piece.repeat(5000), byName(ALL), 64).type;
      } catch (error) {
        outcome = error instanceof LoadError ? error.code : error;
      }
      expect(outcome).toBeTypeOf('string');
    }
  });

  it('a function fails with a formula error that does not repeat a value', async () => {
    const calls = ALL.map((declared) => {
      const names = Array.from(
        { length: argumentCounts(declared).at(-1) },
        (_, at) => `\${p${at}}`,
      );
      return [declared.name, `${declared.name}(${names.join(',')})`];
    });
    const runs = Object.entries(await formulas(Object.fromEntries(calls)));
    const values = [
      'Qz7!x',
      '{"Qz7":1}',
      '{Qz7',
      '<Qz7',
      'Qz7A',
      '2026-03-02',
      2,
      null,
      [{ Qz7A: 'Qz7' }],
      ['Qz7'],
    ];
    const row = fc.array(fc.constantFrom(...values), { minLength: 7, maxLength: 7 });
    const property = fc.asyncProperty(row, async (args) => {
      const given = Object.fromEntries(args.map((value, at) => [`p${at}`, value]));
      for (const [name, run] of runs) {
        const error = await run(given).then(
          () => undefined,
          (thrown) => thrown,
        );
        if (error)
          expect(`${error.name} ${error.message}`).toMatch(
            new RegExp(`^java.lang.IllegalArgumentException ${name}: (?!.*Qz7)`),
          );
      }
    });
    await fc.assert(property, { ...SEEDED, numRuns: 40 });
  });
});
