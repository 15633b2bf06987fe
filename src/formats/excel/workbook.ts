import { JavaException } from '../../core/java/exceptions.js';

export type SheetJs = typeof import('@e965/xlsx');
export type BookType = 'xls' | 'xlsx';

export interface Cell {
  /** Both count from 0. */
  readonly row: number;
  readonly column: number;
  readonly type: 'str' | 'num' | 'bool' | 'blank' | 'formula';
  /** A date is its serial number, and a formula its text. */
  readonly value?: string | number | boolean | undefined;
  /** Absent for General. */
  readonly format?: string | undefined;
}

export interface Sheet {
  readonly name: string;
  readonly hidden?: boolean;
  /** The rows that hold cells, from top to bottom and left to right. */
  readonly rows: readonly (readonly Cell[])[];
}

export const excelFailure = (message: string, cause?: unknown): JavaException =>
  new JavaException('java.lang.IllegalArgumentException', message, { cause });

/** Unknown names are skipped, unless all are. */
export function chosenSheets<T extends { name: string }>(
  sheets: T[],
  names: readonly string[] | undefined,
): T[] {
  if (!names) return sheets;
  const chosen = sheets.filter(({ name }) => names.includes(name.trim()));
  if (chosen.length > 0) return chosen;
  const present = sheets.map(({ name }) => name).join(', ');
  throw excelFailure(
    `The workbook has no sheet named ${names.join(' or ')}. Its sheets are: ${present}.`,
  );
}

export function addressOf({ row, column }: Pick<Cell, 'row' | 'column'>): string {
  let letters = '';
  for (let rest = column; rest >= 0; rest = Math.floor(rest / 26) - 1)
    letters = String.fromCharCode(65 + (rest % 26)) + letters;
  return `${letters}${row + 1}`;
}

/** Undefined for text that is not an address such as `B2`. */
export function placeOf(address: string): Pick<Cell, 'row' | 'column'> | undefined {
  const [, letters, digits] = /^([A-Z]{1,3})([1-9]\d{0,6})$/.exec(address.toUpperCase()) ?? [];
  if (letters === undefined) return undefined;
  let column = 0;
  for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
  return { row: Number(digits) - 1, column: column - 1 };
}

const DAY = 86_400_000;
const SERIAL_OF_1970 = 25_569;
/** Excel counts a 29 February 1900, which never was. */
const SERIAL_OF_MARCH_1900 = 61;

/** A workbook has no time zone, so its dates are taken as UTC. */
export function dateOf(serial: number): Date {
  return new Date(
    Math.round((serial + Number(serial < SERIAL_OF_MARCH_1900) - SERIAL_OF_1970) * DAY),
  );
}

export function serialOf(date: Date): number {
  const serial = date.getTime() / DAY + SERIAL_OF_1970;
  return serial - Number(serial < SERIAL_OF_MARCH_1900);
}

/** A span of time, such as `[h]:mm`, is a number of days and not a date. */
export function isDateFormat(format: string | undefined): boolean {
  if (format === undefined || /\[(h+|m+|s+)]/i.test(format)) return false;
  return /[dmyhs]/i.test(format.replace(/"[^"]*"|[\\_*].|\[[^\]]*]/g, ''));
}
