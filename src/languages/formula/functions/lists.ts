import { isMap, type JavaMap, mapEntries, mapOf } from '../../../core/java/maps.js';
import { Decimal } from '../../../core/java/numbers.js';
import { exactOf, parameterText } from '../../../support/params/values.js';
import { declare } from '../declare.js';
import { Fault } from '../fault.js';
import { anything, calculated, count, integer, list, name, values, words } from '../kinds.js';
import type { Sizes } from '../sizes.js';
import { fieldOf, keyOf, rowAt, withField } from './rows.js';

const ZERO = new Decimal(0n);
const LINES = [
  { currency: 'EUR', amount: 0.1 },
  { currency: 'USD', amount: 7 },
  { currency: 'EUR', amount: 0.2 },
];
const FEES = [{ kind: 'wire', cents: 150 }];

function checkPairs(keys: readonly unknown[], given: readonly unknown[]): undefined {
  if (keys.length === given.length) return undefined;
  throw new Fault(`there are ${keys.length} keys, but ${given.length} values.`);
}

function totals(rows: readonly unknown[], by: string, sum: string): JavaMap[] {
  const groups = new Map<string | null, { value: unknown; total: Decimal }>();
  rows.forEach((element, index) => {
    const row = rowAt(element, index);
    const amount = exactOf(fieldOf(row, sum) ?? ZERO);
    if (!amount) throw new Fault(`the field to sum is not a number in element ${index}.`);
    const value = fieldOf(row, by);
    const key = keyOf(value);
    const group = groups.get(key);
    if (group) group.total = group.total.plus(amount);
    else groups.set(key, { value, total: amount });
  });
  return Array.from(groups.values(), ({ value, total }) =>
    mapOf([
      [by, value],
      [sum, calculated(total)],
    ]),
  );
}

// A row of up to this many fields counts as one element, and a wider one as several.
const USUAL_FIELDS = 32;

function flattened(parents: readonly unknown[], sizes: Sizes): JavaMap[] {
  const rows: JavaMap[] = [];
  let weight = 0;
  parents.forEach((parent, index) => {
    const fields = mapEntries(rowAt(parent, index));
    const inherited = fields.filter(([, value]) => !Array.isArray(value));
    const before = rows.length;
    for (const [field, children] of fields) {
      if (!Array.isArray(children)) continue;
      weight += children.length * Math.max(1, inherited.length / USUAL_FIELDS);
      sizes.checkList(weight);
      for (const child of children as unknown[]) {
        const own = isMap(child) ? mapEntries(child) : [[field, child] as const];
        rows.push(mapOf([...inherited, ...own]));
      }
    }
    if (rows.length === before) rows.push(mapOf(inherited));
  });
  return rows;
}

export const listFunctions = [
  declare({
    name: 'CREATE_ARRAY',
    summary: 'A list of `n` like elements. `true`, `false` and numbers are typed unless quoted.',
    parameters: { n: count, keys: words, values: { ...values, typed: true } },
    examples: [
      {
        formula: 'CREATE_ARRAY(2,[paid part],[false 1])',
        gives: '[{"paid":false,"part":1},{"paid":false,"part":1}]',
      },
    ],
    check: (fixed) => fixed.keys && fixed.values && checkPairs(fixed.keys, fixed.values),
    run({ n, keys, values: given }, { sizes }) {
      checkPairs(keys, given);
      sizes.checkList(n * Math.max(1, keys.length / USUAL_FIELDS));
      const fields = keys.map((key, index) => [key, given[index]] as const);
      return Array.from({ length: n }, () => mapOf(fields));
    },
  }),
  declare({
    name: 'CONSOLIDATE',
    summary:
      'One element for each value of the field `by`, in first-seen order, with the exact total of the field `sum`. An absent amount adds nothing.',
    parameters: { list, by: name, sum: name },
    examples: [
      {
        formula: 'CONSOLIDATE(lines,currency,amount)',
        given: { lines: LINES },
        gives: '[{"currency":"EUR","amount":0.3},{"currency":"USD","amount":7}]',
      },
    ],
    run: ({ list: rows, by, sum }) => totals(rows, by, sum),
  }),
  declare({
    name: 'ADD_ATTRIBUTE_TO_ARRAY_WITH_FIX_VALUE',
    summary: 'The list, with `field` set on every element.',
    parameters: { list, field: name, value: { ...anything, bare: 'text' } },
    examples: [
      {
        formula: 'ADD_ATTRIBUTE_TO_ARRAY_WITH_FIX_VALUE(fees,payer,SHA)',
        given: { fees: FEES },
        gives: '[{"kind":"wire","cents":150,"payer":"SHA"}]',
      },
    ],
    run: ({ list: rows, field, value }) =>
      rows.map((row, index) => withField(rowAt(row, index), field, value)),
  }),
  declare({
    name: 'MERGE_VALUES_IN_ARRAY',
    summary: 'The list, where each element gains `field`: its `fields`, joined by `sep`.',
    parameters: { list, fields: words, field: name, sep: name },
    examples: [
      {
        formula: 'MERGE_VALUES_IN_ARRAY(fees,[kind cents],code,/)',
        given: { fees: FEES },
        gives: '[{"kind":"wire","cents":150,"code":"wire/150"}]',
      },
    ],
    run({ list: rows, fields, field, sep }, { sizes }) {
      let characters = 0;
      return rows.map((row, index) => {
        const parts = fields.map((part) => parameterText(fieldOf(row, part)));
        for (const part of parts) sizes.checkText((characters += part.length + sep.length));
        return withField(rowAt(row, index), field, parts.join(sep));
      });
    },
  }),
  declare({
    name: 'CREATE_ARRAY_FROM_ARRAY_AND_ARRAY_CHILDREN',
    summary:
      "One element for each child in each element's nested list, with the parent's other fields. A parent with no children stays.",
    parameters: { list },
    examples: [
      {
        formula: 'CREATE_ARRAY_FROM_ARRAY_AND_ARRAY_CHILDREN(batches)',
        given: {
          batches: [
            { id: 1, items: [{ to: 'Ada' }, { to: 'Bo' }] },
            { id: 2, items: [] },
          ],
        },
        gives: '[{"id":1,"to":"Ada"},{"id":1,"to":"Bo"},{"id":2}]',
      },
    ],
    run: ({ list: parents }, { sizes }) => flattened(parents, sizes),
  }),
  declare({
    name: 'GET_ATTRIBUTE_VALUE_FROM_ARRAY_BY_INDEX',
    aliases: ['GET_ATTRBUTE_VALUE_FROM_ARRAY_BY_INDEX'],
    summary: 'A field of element `n`, counted from **1**; absent if there is no such element.',
    parameters: { list, field: name, n: integer },
    examples: [
      {
        formula: 'GET_ATTRIBUTE_VALUE_FROM_ARRAY_BY_INDEX(fees,kind,1)',
        given: { fees: FEES },
        gives: 'wire',
      },
    ],
    check: ({ n = 1 }) => (n < 1 ? 'This function counts from 1, so it finds nothing.' : undefined),
    run: ({ list: rows, field, n }) => fieldOf(rows[n - 1], field),
  }),
];
