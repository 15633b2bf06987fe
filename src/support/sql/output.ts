import * as z from 'zod';
import { isTruthy, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import type { Result } from './driver.js';
import { SqlException } from './failures.js';
import { type Row, rowMaker } from './values.js';

export const PAGE_SIZE = 500;

export const outputType = z
  .enum(['SelectList', 'SelectOne', 'StreamList'])
  .default('SelectList')
  .describe('A list of rows; one row, or its only value; or rows fetched as a split reads them.');

export const rowsOf = ({ columns = [], rows }: Result): Row[] => rows.map(rowMaker(columns));

/** Null if there is no row. */
export function onlyRow(result: Result): unknown {
  const { length } = result.rows;
  if (length > 1) {
    const message = `Query result not unique for outputType=SelectOne. Got ${length} count instead.`;
    throw new SqlException('java.sql.SQLDataException', message, '22000');
  }
  return (result.columns?.length === 1 ? result.rows[0]?.[0] : rowsOf(result)[0]) ?? null;
}

/** The columns of the generated keys that a message asks for: none for all. Undefined if it does not ask. */
export function wantedKeys(
  { headers }: Exchange,
  flag: string,
  names: string,
): string[] | undefined {
  if (!isTruthy(headers.get(flag) ?? null)) return undefined;
  const columns = headers.get(names) ?? [];
  const list: unknown[] = Array.isArray(columns) ? columns : (toText(columns) ?? '').split(',');
  return list.map((name) => (toText(name) ?? '').trim());
}
