/* A sheet as a table: a map for each row under a header. */
import { isMap, mapGet, mapKeys, type PlainMap } from '../../core/java/maps.js';
import { isNumber } from '../../core/java/numbers.js';
import { printValue } from '../../core/java/print.js';
import { HEAD_ROWS, isBlank, mapMaker, titleRows } from '../table-head.js';
import { exactNumber } from './document.js';
import {
  addressOf,
  type Cell,
  dateOf,
  excelFailure,
  isDateFormat,
  serialOf,
  type Sheet,
} from './workbook.js';
import { tooManyCells } from './write-workbook.js';

function valueOf(cell: Cell, sheet: string): unknown {
  const { type, value = null, format } = cell;
  if (type === 'formula')
    throw excelFailure(
      `Cell ${addressOf(cell)} of sheet "${sheet}" has a formula with no stored result. Open and save the workbook in a spreadsheet program.`,
    );
  return typeof value === 'number' && isDateFormat(format) ? dateOf(value) : value;
}

function valuesOf(row: readonly Cell[], width: number, sheet: string): unknown[] {
  const values = new Array<unknown>(width).fill(null);
  for (const cell of row) values[cell.column] = valueOf(cell, sheet);
  return values;
}

function columnsOf(
  header: readonly unknown[],
  used: ReadonlySet<number>,
  sheet: string,
): [string, number][] {
  const columns = new Map<string, number>();
  for (const column of [...used].sort((a, b) => a - b)) {
    const title = header[column];
    const letters = addressOf({ row: 0, column }).slice(0, -1);
    const name = isBlank(title)
      ? letters
      : title instanceof Date
        ? title.toISOString().slice(0, 10)
        : printValue(title).trim();
    if (columns.has(name))
      throw excelFailure(
        `Two columns of sheet "${sheet}" are named "${name}". Rename column ${letters}.`,
      );
    columns.set(name, column);
  }
  return [...columns];
}

/** The first visible sheet with values, if there is one. One that looks like a cover page is not taken unasked. */
export function firstTable(sheets: readonly Sheet[]): Sheet[] {
  const hasValues = ({ rows }: Sheet, count: number): boolean =>
    rows.some((row) => row.filter(({ value }) => !isBlank(value)).length >= count);
  const filled = sheets.filter((sheet) => !sheet.hidden && hasValues(sheet, 1));
  const table = filled.find((sheet) => hasValues(sheet, 2));
  if (!table || table === filled[0]) return filled.slice(0, 1);
  throw excelFailure(
    `The first sheet has only one column, and "${table.name}" has a table. Choose with sheetNames: ${filled.map(({ name }) => name).join(', ')}.`,
  );
}

/** Empty rows and columns are left out, and a column with no name is known by its letter. */
export function recordsOf(
  { name, rows }: Sheet,
  skipRows: number | undefined,
  mostCells: number,
): PlainMap[] {
  const filled = rows
    .map((row) => row.filter((cell) => !isBlank(cell.value) && cell.row >= (skipRows ?? 0)))
    .filter((row) => row.length > 0);
  const width = filled.reduce((most, row) => Math.max(most, (row.at(-1)?.column ?? 0) + 1), 0);
  if (width * filled.length > mostCells) throw tooManyCells(mostCells);
  const head = filled.slice(0, HEAD_ROWS).map((row) => valuesOf(row, width, name));
  const { count, certain } = skipRows === undefined ? titleRows(head) : { count: 0, certain: true };
  if (!certain) {
    const above = filled[count]?.[0]?.row ?? 0;
    throw excelFailure(
      `The first row of sheet "${name}" has fewer values than row ${above + 1}. If it is a title, set skipRows: ${above}; if it is the header, set skipRows: 0.`,
    );
  }
  const used = new Set<number>();
  for (const row of filled.slice(count)) for (const cell of row) used.add(cell.column);
  const toMap = mapMaker(columnsOf(head[count] ?? [], used, name));
  return filled.slice(count + 1).map((row) => toMap(valuesOf(row, width, name)));
}

function cellFor(value: unknown, row: number, column: number): Cell[] {
  if (value === null || value === undefined) return [];
  if (typeof value === 'boolean') return [{ row, column, type: 'bool', value }];
  if (value instanceof Date) {
    const serial = serialOf(value);
    // Excel has no dates before 1900.
    if (serial < 0) return [{ row, column, type: 'str', value: value.toISOString() }];
    return [
      {
        row,
        column,
        type: 'num',
        value: serial,
        format: Number.isInteger(serial) ? 'yyyy-mm-dd' : 'yyyy-mm-dd hh:mm:ss',
      },
    ];
  }
  // A number with more digits than Excel holds keeps them as text.
  const number = isNumber(value) ? exactNumber(value) : undefined;
  return [
    { row, column, type: number === undefined ? 'str' : 'num', value: number ?? printValue(value) },
  ];
}

/** Maps go under a header of all their keys, and lists are written as they are. */
export function sheetOf(name: string, records: readonly unknown[], mostCells: number): Sheet {
  const header = [...new Set(records.flatMap((record) => (isMap(record) ? mapKeys(record) : [])))];
  if (header.length * records.length > mostCells) throw tooManyCells(mostCells);
  const lines = records.map((record, index): unknown[] => {
    if (isMap(record)) return header.map((key) => mapGet(record, key));
    if (Array.isArray(record)) return record;
    throw excelFailure(`Row ${index + 1} must be a map or a list to be written to a workbook.`);
  });
  if (header.length > 0) lines.unshift(header);
  return {
    name,
    rows: lines.map((line, row) => line.flatMap((value, column) => cellFor(value, row, column))),
  };
}
