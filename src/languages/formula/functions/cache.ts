import { andThen, type Awaitable } from '../../../core/awaitable.js';
import type { Context } from '../../../core/context.js';
import { mapOf } from '../../../core/java/maps.js';
import { isNumber } from '../../../core/java/numbers.js';
import { type StateStore, stateStoreOf } from '../../../state/index.js';
import { hideValue } from '../../../support/params/secrecy.js';
import { exactOf, parameterText } from '../../../support/params/values.js';
import { copyOf, type Entry, readEntry, writeEntry } from '../cache-entries.js';
import { type Call, declare } from '../declare.js';
import { Fault } from '../fault.js';
import { anything, duration, filled, name, optional, textual } from '../kinds.js';
import { areEqual } from '../operators.js';
import { noteUnshared, SET_STATE } from '../../../state/unshared.js';
import { fieldOf, keyOf } from './rows.js';

const CACHE_NAME = 'formulas';
const BANKS = {
  given: {
    rows: [
      { code: 'ABNA', bank: 'ABN AMRO' },
      { code: 'INGB', bank: 'ING' },
    ],
  },
  after: ['SET_DATA_TO_CACHE(${rows},banks)'],
};

async function load(context: Context): Promise<StateStore> {
  const store = await stateStoreOf(context);
  if (!store.shared) noteUnshared(context, `This cache is kept in memory. ${SET_STATE}`);
  return store;
}

const key = textual((written) => (written.endsWith('[]') ? written.slice(0, -2) : written));
const wanted = { ...anything, bare: 'text' } as const;

/** Reads an entry, and gives a copy of what `pick` takes from it. */
function read(
  { tool: store, exchange: { transaction } }: Call<StateStore>,
  entryKey: string,
  pick: (value: unknown) => unknown = (value) => value,
): Awaitable<unknown> {
  return andThen(store.cache(CACHE_NAME).get(entryKey), (stored) => {
    if (stored === undefined) return null;
    const entry = typeof stored === 'string' ? readEntry(stored) : (stored as Entry);
    const result = copyOf(pick(entry.value));
    if (entry.isSecret) {
      transaction.secrets ??= new Set();
      transaction.secretReads++;
      hideValue(transaction, result);
    }
    return result;
  });
}

function rowsOf(table: unknown): readonly unknown[] {
  if (Array.isArray(table)) return table;
  throw new Fault('what the cache holds under that key is not a list.');
}

function firstOf(take: string, match: string, fits: (cell: unknown) => boolean) {
  return (table: unknown): unknown => {
    const isWanted = (row: unknown): boolean => {
      const cell = fieldOf(row, match);
      return cell !== null && fits(cell);
    };
    return fieldOf(rowsOf(table).find(isWanted), take);
  };
}

/** Whether a cell is one of these. Beside a number, they count as numbers. */
function oneAmong(parts: readonly string[]): (cell: unknown) => boolean {
  const texts = new Set(parts);
  const numbers = new Set(parts.map((part) => keyOf(exactOf(part) ?? null)));
  return (cell) =>
    isNumber(cell) ? numbers.has(keyOf(cell)) : cell !== null && texts.has(parameterText(cell));
}

export const cacheFunctions = [
  declare({
    name: 'SET_DATA_TO_CACHE',
    summary: 'Keeps a value, for `timeToLive` if that is given, and gives it back.',
    parameters: { value: wanted, key, timeToLive: optional(duration) },
    examples: [
      { formula: 'SET_DATA_TO_CACHE(${rate},usd,10m)', given: { rate: 1.09 }, gives: '1.09' },
    ],
    load,
    run({ value, key: entryKey, timeToLive }, { tool: store, hasSecret }) {
      const entry = { value: copyOf(value), isSecret: hasSecret };
      const stored = store.shared ? writeEntry(entry) : entry;
      return andThen(store.cache(CACHE_NAME).set(entryKey, stored, timeToLive), () => value);
    },
  }),
  declare({
    name: 'GET_DATA_FROM_CACHE',
    summary:
      'The value under a key. With four arguments: from the list under that key, the field `take` of the first row whose field `match` equals `value`.',
    parameters: { key, take: optional(name), match: optional(name), value: optional(wanted) },
    counts: [1, 4],
    examples: [
      {
        formula: 'GET_DATA_FROM_CACHE(usd)',
        after: ['SET_DATA_TO_CACHE(1.09,usd)'],
        gives: '1.09',
      },
      { formula: 'GET_DATA_FROM_CACHE(banks[],bank,code,INGB)', ...BANKS, gives: 'ING' },
    ],
    load,
    run({ key: entryKey, take, match = '', value }, call) {
      if (take === undefined) return read(call, entryKey);
      return read(
        call,
        entryKey,
        firstOf(take, match, (cell) => areEqual(cell, value)),
      );
    },
  }),
  declare({
    name: 'REMOVE_DATA_FROM_CACHE',
    summary: 'Removes the value under a key, and gives it.',
    parameters: { key },
    examples: [
      {
        formula: 'REMOVE_DATA_FROM_CACHE(usd)',
        after: ['SET_DATA_TO_CACHE(1.09,usd)'],
        gives: '1.09',
      },
    ],
    load,
    run: (args, call) =>
      andThen(read(call, args.key), (value) =>
        andThen(call.tool.cache(CACHE_NAME).remove(args.key), () => value),
      ),
  }),
  declare({
    name: 'GET_MAPPED_FROM_CACHE_CONTAINS',
    summary: 'The field `take` of the first row whose field `match` occurs in `text`.',
    parameters: { table: key, take: name, match: name, text: wanted },
    examples: [
      {
        formula: 'GET_MAPPED_FROM_CACHE_CONTAINS(banks[],bank,code,NL91ABNA0417)',
        ...BANKS,
        gives: 'ABN AMRO',
      },
    ],
    load,
    run({ table, take, match, text }, call) {
      if (text === null) return null;
      const whole = parameterText(text);
      return read(
        call,
        table,
        firstOf(take, match, (cell) => whole.includes(parameterText(cell))),
      );
    },
  }),
  declare({
    name: 'GET_MAPPED_ARRAY_FROM_CACHE',
    summary:
      "The field `take` of every row whose field `match` equals `value`, in the table's order. `value` may hold several, with `sep` between them.",
    parameters: { table: key, take: name, match: name, value: wanted, sep: filled },
    examples: [
      {
        formula: 'GET_MAPPED_ARRAY_FROM_CACHE(banks[],bank,code,INGB/ABNA,/)',
        ...BANKS,
        gives: '[{"bank":"ABN AMRO"},{"bank":"ING"}]',
      },
    ],
    load,
    run({ table, take, match, value, sep }, call) {
      const fits = oneAmong(value === null ? [] : parameterText(value).split(sep));
      return read(call, table, (rows) =>
        rowsOf(rows)
          .filter((row) => fits(fieldOf(row, match)))
          .map((row) => mapOf([[take, fieldOf(row, take)]])),
      );
    },
  }),
];
