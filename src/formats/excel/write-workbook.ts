import type { CellObject, WorkSheet } from '@e965/xlsx';
import { workbookCells } from '../limits.js';
import {
  addressOf,
  type BookType,
  type Cell,
  excelFailure,
  type Sheet,
  type SheetJs,
} from './workbook.js';

const GRIDS = { xls: { row: 65_535, column: 255 }, xlsx: { row: 1_048_575, column: 16_383 } };
// SheetJS never returns from writing an .xls text that does not fit in one record.
const LONGEST_TEXT = { xls: 4110, xlsx: 32_767 };
const TYPES = { str: 's', num: 'n', bool: 'b' } as const;

function objectOf(cell: Cell, type: BookType, sheet: string): CellObject {
  const refuse = (cause: string): never => {
    throw excelFailure(`Cell ${addressOf(cell)} of sheet "${sheet}" ${cause}.`);
  };
  const { value, format: z } = cell;
  const last = GRIDS[type];
  if (cell.row > last.row || cell.column > last.column)
    refuse(`lies outside an ${type} sheet, which ends at ${addressOf(last)}`);
  if (typeof value === 'string' && value.length > LONGEST_TEXT[type])
    refuse(`has more than the ${LONGEST_TEXT[type]} characters that can be written to ${type}`);
  if (cell.type === 'formula' && type === 'xls')
    refuse('is a formula, which can only be written to xlsx');
  if (cell.type === 'formula') return { t: 'z', f: String(value).replace(/^=/, ''), z };
  // SheetJS leaves a blank cell out of an .xlsx unless it has a format.
  if (cell.type === 'blank') return { t: 'z', z: z ?? 'General' };
  // In xlsx, text such as _x0041_ would be read back as the character with that code.
  const v =
    typeof value === 'string' && type === 'xlsx'
      ? value.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_')
      : value;
  return { t: TYPES[cell.type], v, z };
}

export function writeWorkbook(
  library: SheetJs,
  sheets: readonly Sheet[],
  type: BookType,
  mostCells: number,
): Buffer {
  if (sheets.length === 0) throw excelFailure('A workbook needs at least one sheet.');
  const book = library.utils.book_new();
  const taken = new Set<string>();
  let area = 0;
  for (const { name, rows } of sheets) {
    if (!/^(?!'|__proto__$)[^\\/?*[\]:]{1,31}(?<!')$/.test(name) || taken.has(name.toLowerCase()))
      throw excelFailure(
        `${JSON.stringify(name)} cannot name a sheet: that takes 1 to 31 characters, none of \\ / ? * [ ] :, and no name twice.`,
      );
    taken.add(name.toLowerCase());
    const sheet: WorkSheet = {};
    const end = { row: 0, column: 0 };
    for (const cell of rows.flat()) {
      const address = addressOf(cell);
      if (address in sheet)
        throw excelFailure(`Cell ${address} of sheet "${name}" is given twice.`);
      sheet[address] = objectOf(cell, type, name);
      end.row = Math.max(end.row, cell.row);
      end.column = Math.max(end.column, cell.column);
    }
    sheet['!ref'] = `A1:${addressOf(end)}`;
    area += (end.row + 1) * (end.column + 1);
    if (area > mostCells) throw tooManyCells(mostCells);
    library.utils.book_append_sheet(book, sheet, name);
  }
  // Without a table of shared strings, SheetJS cuts the text of an .xls at 255 characters.
  return library.write(book, {
    type: 'buffer',
    bookType: type,
    bookSST: true,
    compression: true,
    sheetStubs: true,
  }) as Buffer;
}

export function tooManyCells(most: number): Error {
  return excelFailure(
    `The sheets span more than ${most} cells. If that is right, raise ${workbookCells.key}.`,
  );
}
