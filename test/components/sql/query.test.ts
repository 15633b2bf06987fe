import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isPureQuery, plain } from '../../../src/support/sql/driver.js';
import { parseQuery, splitValues } from '../../../src/support/sql/query.js';

const parse = (text, dialect = 'postgresql') =>
  parseQuery(text, { dialect, placeholder: '#', named: true });
const SEEDED = { seed: 8, numRuns: 300 };
const marks = fc.string({ unit: fc.constantFrom(...'\'"?#:$\\{}-/*a \n') });

it('finds each kind of parameter, and no cast or quoted text', () => {
  const { parameters, pieces } = parse(
    "a::int, :#b, :?in:c, :#${x[${y}]}, #, $q$?$q$, E'\\'?', j ?? 'k' /* ? */",
  );
  expect(parameters).toEqual([
    { name: 'b', isList: false },
    { name: 'c', isList: true },
    { expression: '${x[${y}]}', isList: false },
    { isList: false },
  ]);
  expect(pieces.at(-1)).toBe(", $q$?$q$, E'\\'?', j ? 'k' /* ? */");
});

it('finds no parameter in any literal', () => {
  fc.assert(
    fc.property(marks, (text) => {
      const literal = `'${text.replaceAll("'", "''")}'`;
      expect(parse(`${literal} = ?`).pieces).toEqual([`${literal} = `, '']);
      expect(parse(`${literal.replaceAll('\\', '\\\\')} = ?`, 'mysql').parameters).toHaveLength(1);
    }),
    SEEDED,
  );
});

it('ends on any text, with a piece around each parameter', () => {
  fc.assert(
    fc.property(marks, (text) => {
      const { pieces, parameters } = parse(text);
      expect(pieces).toHaveLength(parameters.length + 1);
    }),
    SEEDED,
  );
});

it('gives back quoted values whole', () => {
  const value = fc.string({ unit: fc.constantFrom(...'a, "') });
  fc.assert(
    fc.property(fc.array(value, { minLength: 1 }), (values) => {
      expect(splitValues(values.map((one) => `'${one}'`).join(', '), ',')).toEqual(values);
    }),
    SEEDED,
  );
});

it('tells a query from a call behind any number of comments', () => {
  const comments = '/* note **/ '.repeat(60);
  expect(isPureQuery(plain(`${comments}select 1`))).toBe(true);
  expect(isPureQuery(plain(`${comments}call report()`))).toBe(false);
  expect(isPureQuery(plain('/* a */ call report(/* b */ (select 1))'))).toBe(false);
});
