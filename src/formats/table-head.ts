/*
 * What CSV files and worksheets share: finding the header row, and making maps from the rows under it.
 */
import { mapOf, type PlainMap } from '../core/java/maps.js';

type Row = readonly unknown[];

/** How many rows `titleRows` wants to see. */
export const HEAD_ROWS = 8;

export const isBlank = (value: unknown): boolean =>
  value === null || value === undefined || (typeof value === 'string' && value.trim() === '');

const filled = (row: Row): number => row.filter((value) => !isBlank(value)).length;
const extent = (row: Row): number => row.findLastIndex((value) => !isBlank(value)) + 1;
const isName = (value: unknown): boolean => typeof value === 'string' && /\p{L}/u.test(value);

/**
 * How many of these first rows are a title above the header. It is `certain` where each is one cell.
 * A wider one may as well be a header that names too few columns.
 */
export function titleRows(rows: readonly Row[]): { count: number; certain: boolean } {
  const widest = Math.max(...rows.map(filled));
  const count = rows.findIndex((row) => filled(row) === widest);
  const header = rows[count] ?? [];
  const above = rows.slice(0, Math.max(count, 0));
  const isOverhung = extent(above[0] ?? header) < extent(header);
  if (!isOverhung || !header.every((value) => isBlank(value) || isName(value)))
    return { count: 0, certain: true };
  const certain = above.every((row) => filled(row) <= 1);
  const below = rows.slice(count + 1);
  const isTable = below.length > 0 && below.every((row) => extent(row) > extent(above[0] ?? []));
  return certain || isTable ? { count, certain } : { count: 0, certain: true };
}

/** Makes a map from the values of a row. A name beyond the row's end is left out. */
export function mapMaker(
  columns: readonly (readonly [name: string, index: number])[],
): (row: Row) => PlainMap {
  if (columns.some(([name]) => /^(\d+|__proto__)$/.test(name)))
    return (row) =>
      mapOf(
        columns
          .filter(([, index]) => index < row.length)
          .map(([name, index]) => [name, row[index]] as const),
      );
  const names = columns.map(([name]) => name);
  const indexes = columns.map(([, index]) => index);
  return (row) => {
    const map: PlainMap = {};
    for (let column = 0; column < names.length; column++) {
      const index = indexes[column] as number;
      if (index < row.length) map[names[column] as string] = row[index];
    }
    return map;
  };
}
