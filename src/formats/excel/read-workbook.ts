import type { CellObject, WorkBook, WorkSheet } from '@e965/xlsx';
import { zipSync } from 'fflate';
import { JavaException } from '../../core/java/exceptions.js';
import { Expansion, type ExpansionLimits } from '../archives/expansion.js';
import { readZip } from '../archives/zip-reader.js';
import {
  type BookType,
  type Cell,
  chosenSheets,
  excelFailure,
  isDateFormat,
  type Sheet,
  type SheetJs,
} from './workbook.js';

const DAYS_FROM_1900_TO_1904 = 1462;
const ERRORS = new Map([
  [0, '#NULL!'],
  [7, '#DIV/0!'],
  [15, '#VALUE!'],
  [23, '#REF!'],
  [29, '#NAME?'],
  [36, '#NUM!'],
  [42, '#N/A'],
  [43, '#GETTING_DATA'],
]);

function signatureOf(bytes: Buffer): BookType {
  const start = bytes.toString('hex', 0, 4);
  if (start === '504b0304') return 'xlsx';
  if (start === 'd0cf11e0') return 'xls';
  throw excelFailure(
    'The body is not an Excel workbook (.xlsx or .xls). Some programs give those names to CSV or HTML: read that with its own format.',
  );
}

/** SheetJS makes a cell for each address that a link covers, which may be billions. */
function withoutLinks(part: Buffer): Buffer {
  if (!part.includes('hyperlink')) return part;
  return Buffer.from(
    part.toString('latin1').replace(/<(\w+:)?hyperlink\s[^<>]*>|<\/(\w+:)?hyperlink>/g, ''),
    'latin1',
  );
}

// What reading takes in memory, at its peak, for each byte of a kind and for each cell.
const MEMORY = { xls: 48, xml: 7, other: 3, cell: 320 };

function memoryFor(name: string, chunks: readonly Buffer[]): number {
  const isXml = /\.xml$/i.test(name);
  let bytes = 0;
  for (const chunk of chunks) {
    bytes += chunk.length * (isXml ? MEMORY.xml : MEMORY.other);
    if (isXml)
      bytes += MEMORY.cell * (chunk.toString('latin1').match(/[<:](?:c|si)[ >/]/g)?.length ?? 0);
  }
  return bytes;
}

/** The same parts, uncompressed, so that SheetJS expands nothing that has not been counted and checked. */
async function expanded(bytes: Buffer, { limits, claim }: WorkbookRequest): Promise<Uint8Array> {
  const parts = new Map<string, Buffer[]>();
  await readZip(bytes, new Expansion(limits), (name) => {
    const chunks: Buffer[] = [];
    parts.set(name, chunks);
    return (chunk) => void chunks.push(chunk);
  });
  if (![...parts.keys()].some((name) => /^xl\/workbook\d*\.xml$/i.test(name)))
    throw excelFailure(
      'The body is a zip file, but not an .xlsx workbook. Save it as .xlsx or .xls.',
    );
  claim([...parts].reduce((sum, [name, chunks]) => sum + memoryFor(name, chunks), 0));
  const files = [...parts]
    .filter(([name]) => !name.endsWith('/'))
    .map(
      ([name, chunks]) =>
        [
          name,
          /sheet[^/]*\.xml$/i.test(name)
            ? withoutLinks(Buffer.concat(chunks))
            : Buffer.concat(chunks),
        ] as const,
    );
  return zipSync(Object.fromEntries(files), { level: 0 });
}

function cellOf({ t, v, z, f, w }: CellObject, row: number, column: number, is1904: boolean): Cell {
  const format = typeof z === 'string' && !/^(general)?$/i.test(z) ? z : undefined;
  // Only a program that calculates stores a formula's result.
  if (t === 'z' || (v === undefined && (t !== 'e' || f)))
    return { row, column, type: f ? 'formula' : 'blank', value: f || undefined, format };
  if (t === 'e')
    return { row, column, type: 'str', value: ERRORS.get(v as number) ?? w ?? '#ERROR!', format };
  if (typeof v === 'boolean') return { row, column, type: 'bool', value: v, format };
  if (typeof v !== 'number') return { row, column, type: 'str', value: String(v), format };
  const shift = is1904 && v >= 1 && isDateFormat(format) ? DAYS_FROM_1900_TO_1904 : 0;
  return { row, column, type: 'num', value: v + shift, format };
}

function rowsOf(sheet: WorkSheet, is1904: boolean): Cell[][] {
  const rows: Cell[][] = [];
  // Both levels have holes, which forEach skips.
  sheet['!data']?.forEach((found, row) => {
    const cells = Object.entries(found).map(([column, cell]) =>
      cellOf(cell, row, Number(column), is1904),
    );
    if (cells.length > 0) rows.push(cells);
    found.length = 0;
  });
  return rows;
}

function parsed(library: SheetJs, bytes: Uint8Array): WorkBook {
  try {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    return library.read(buffer, {
      type: 'buffer',
      dense: true,
      cellNF: true,
      cellHTML: false,
      cellText: false,
      sheetStubs: true,
    });
  } catch (error) {
    const { message } = error as Error;
    throw excelFailure(
      /password|encrypt/i.test(message)
        ? 'The workbook has a password. Save it without one.'
        : `The workbook cannot be read, and may be damaged: ${message}`,
      error,
    );
  }
}

export interface WorkbookRequest {
  /** Absent, the file's signature tells. */
  readonly type: BookType | undefined;
  /** Absent, all sheets are read. */
  readonly sheetNames: readonly string[] | undefined;
  readonly limits: ExpansionLimits;
  /** Reserves this much memory, or throws. */
  readonly claim: (bytes: number) => void;
}

export async function readWorkbook(
  library: SheetJs,
  bytes: Buffer,
  request: WorkbookRequest,
): Promise<Sheet[]> {
  const { type, sheetNames, limits, claim } = request;
  const found = signatureOf(bytes);
  if (type !== undefined && type !== found)
    throw excelFailure(
      `The workbook was said to be ${type}, but is ${found}. Leave the format out, and the file itself tells.`,
    );
  new Expansion(limits).addBytes(bytes.length);
  if (found === 'xls') claim(bytes.length * MEMORY.xls);
  const book = parsed(library, found === 'xlsx' ? await expanded(bytes, request) : bytes);
  const all = book.SheetNames.map((name, index) => ({
    name,
    hidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
  }));
  return chosenSheets(all, sheetNames).map(({ name, hidden }) => {
    // SheetJS leaves out a sheet that it cannot parse, without a word.
    if (!Object.hasOwn(book.Sheets, name))
      throw new JavaException(
        'java.io.IOException',
        `The sheet "${name}" cannot be read, and may be damaged.`,
      );
    return {
      name,
      hidden,
      rows: rowsOf(book.Sheets[name] as WorkSheet, Boolean(book.Workbook?.WBProps?.date1904)),
    };
  });
}
