/* A workbook as data: {sheets: [{name, rows: [{cells: [{type, v, addr, fmt}]}]}]}. */
import { isMap, mapGet, type PlainMap } from '../../core/java/maps.js';
import { Decimal, isNumber } from '../../core/java/numbers.js';
import { printValue } from '../../core/java/print.js';
import { addressOf, type Cell, excelFailure, placeOf, type Sheet } from './workbook.js';

function cellData(cell: Cell): PlainMap {
  const data: PlainMap = cell.type === 'str' ? {} : { type: cell.type };
  if (cell.value !== undefined) data.v = cell.value;
  data.addr = addressOf(cell);
  if (cell.format !== undefined) data.fmt = cell.format;
  return data;
}

export function documentOf(sheets: readonly Sheet[]): PlainMap {
  return {
    sheets: sheets.map(({ name, rows }) => ({
      name,
      rows: rows.map((row) => ({ cells: row.map(cellData) })),
    })),
  };
}

/** The number as Excel holds it; undefined if it would lose digits. */
export function exactNumber(value: unknown): number | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined;
  const text = printValue(value);
  const number = Number(text);
  if (!Number.isFinite(number) || Decimal.parse(text) === undefined) return undefined;
  const digitsOf = (spelt: string): string => spelt.replace(/e.*|\D/gi, '').replace(/^0+/, '');
  const kept = digitsOf(String(number));
  const given = digitsOf(text);
  const length = Math.max(kept.length, given.length);
  return kept.padEnd(length, '0') === given.padEnd(length, '0') ? number : undefined;
}

function fault(path: string, wanted: string): never {
  throw excelFailure(`In the workbook's JSON, ${path} must be ${wanted}.`);
}

const field = (owner: unknown, name: string): unknown =>
  isMap(owner) ? mapGet(owner, name) : null;

function listIn(owner: unknown, name: string, path: string): unknown[] {
  const list = isMap(owner) ? (mapGet(owner, name) ?? (name === 'sheets' ? null : [])) : null;
  return Array.isArray(list) ? list : fault(path + name, 'a list');
}

function typedValue(type: unknown, v: unknown, path: string): Pick<Cell, 'type' | 'value'> {
  if (isMap(v) || Array.isArray(v)) fault(`${path}.v`, 'text, a number or a boolean');
  const text = printValue(v);
  const meant = type ?? (isNumber(v) ? 'num' : typeof v === 'boolean' ? 'bool' : 'str');
  if (
    meant !== 'str' &&
    meant !== 'num' &&
    meant !== 'bool' &&
    meant !== 'blank' &&
    meant !== 'formula'
  )
    fault(`${path}.type`, 'str, num, bool, blank or formula');
  if (meant === 'blank' || v === null) return { type: 'blank' };
  if (meant === 'num')
    return {
      type: meant,
      value:
        exactNumber(v) ?? fault(`${path}.v`, 'a number of at most 15 digits, or have the type str'),
    };
  if (meant !== 'bool') return { type: meant, value: text };
  return /^(true|false)$/i.test(text)
    ? { type: meant, value: text.toLowerCase() === 'true' }
    : fault(`${path}.v`, 'true or false');
}

function cellIn(data: unknown, path: string): Cell {
  const place =
    placeOf(printValue(field(data, 'addr'))) ?? fault(`${path}.addr`, 'an address such as B2');
  const format = field(data, 'fmt');
  return {
    ...place,
    ...typedValue(field(data, 'type'), field(data, 'v'), path),
    format: typeof format === 'string' && format !== '' ? format : undefined,
  };
}

export function sheetsIn(document: unknown): Sheet[] {
  return listIn(document, 'sheets', '').map((sheet, index) => {
    const path = `sheets[${index}].`;
    const rows = listIn(sheet, 'rows', path).map((row, line) =>
      listIn(row, 'cells', `${path}rows[${line}].`).map((cell, place) =>
        cellIn(cell, `${path}rows[${line}].cells[${place}]`),
      ),
    );
    return { name: printValue(field(sheet, 'name') ?? `Sheet${index + 1}`), rows };
  });
}
