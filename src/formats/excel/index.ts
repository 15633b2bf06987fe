import * as z from 'zod';
import type { RouteContext } from '../../core/context.js';
import { isBinary, toBytes, toDocumentText, toText } from '../../core/convert.js';
import { defineFormat } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { parseJson, writeJson } from '../../core/java/json.js';
import { isMap, mapHas } from '../../core/java/maps.js';
import { isLazySequence } from '../../core/java/types.js';
import { claimBytes } from '../../core/message-memory.js';
import { commaList } from '../../core/options.js';
import type { Processor } from '../../core/processor.js';
import { archiveEntries, workbookCells, workbookSize } from '../limits.js';
import { setContentType } from '../output.js';
import { documentOf, sheetsIn } from './document.js';
import { readWorkbook } from './read-workbook.js';
import { firstTable, recordsOf, sheetOf } from './records.js';
import { type BookType, chosenSheets, excelFailure, type Sheet, type SheetJs } from './workbook.js';
import { writeWorkbook } from './write-workbook.js';

const FORMAT_HEADER = 'SensediaExcelFormat';
const SHEETS_HEADER = 'SensediaExcelSheetNames';
const CONTENT_TYPES = {
  xls: 'application/vnd.ms-excel',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

const options = z.object({
  useMaps: z
    .boolean()
    .default(false)
    .describe(
      'Gives a map for each row of the first sheet, or of the chosen ones, keyed by the header row.',
    ),
  skipRows: z
    .int()
    .min(0)
    .optional()
    .describe('With `useMaps`: the rows above the header. Absent, a plain title is skipped.'),
  format: z
    .enum(['xlsx', 'xls'])
    .optional()
    .describe(
      `The kind of workbook. Absent, the header ${FORMAT_HEADER} tells, or else the file itself; xlsx is written.`,
    ),
  sheetNames: commaList()
    .optional()
    .describe(
      `The sheets to take, or the name for a sheet of rows. Absent, the header ${SHEETS_HEADER} tells.`,
    ),
  contentTypeHeader: z
    .boolean()
    .default(true)
    .describe('Sets `Content-Type` to that of the workbook or JSON that is written.'),
  reversed: z
    .boolean()
    .default(false)
    .describe(
      '`marshal` turns a workbook into JSON text, and `unmarshal` the other way, as with `custom: {ref: excel}`.',
    ),
});

type ExcelOptions = z.output<typeof options>;

function bookTypeOf(given: ExcelOptions, exchange: Exchange): BookType | undefined {
  const written = given.format ?? toText(exchange.headers.get(FORMAT_HEADER), exchange)?.trim();
  if (!written) return undefined;
  const type = written.toLowerCase().replace(/^\./, '');
  if (type === 'xls' || type === 'xlsx') return type;
  throw excelFailure(`${FORMAT_HEADER} must be xls or xlsx, not ${JSON.stringify(written)}.`);
}

function sheetNamesOf(given: ExcelOptions, exchange: Exchange): string[] | undefined {
  const names =
    given.sheetNames ?? toText(exchange.headers.get(SHEETS_HEADER), exchange)?.split(',');
  const wanted = names?.map((name) => name.trim()).filter(Boolean);
  return wanted?.length ? wanted : undefined;
}

async function libraryFor(route: RouteContext): Promise<SheetJs> {
  const library = await route.package<SheetJs>('@e965/xlsx');
  // The text of an .xls from before Excel 97 is in a code page.
  library.set_cptable(await route.package<object>('@e965/xlsx/dist/cpexcel'));
  return library;
}

async function reader(given: ExcelOptions, route: RouteContext): Promise<Processor> {
  const library = await libraryFor(route);
  const limits = {
    bytes: route.setting(workbookSize),
    raisedBy: workbookSize.key,
    entries: route.setting(archiveEntries),
  };
  const mostCells = route.setting(workbookCells);
  return async (exchange) => {
    if (!isBinary(exchange.body))
      throw excelFailure('A workbook is read from bytes. Converting it to text first damages it.');
    const request = {
      type: bookTypeOf(given, exchange),
      sheetNames: sheetNamesOf(given, exchange),
      limits,
      claim: (bytes: number) => claimBytes(exchange, bytes, 1),
    };
    const sheets = await readWorkbook(library, toBytes(exchange.body) as Buffer, request);
    const data = given.useMaps
      ? (request.sheetNames ? sheets : firstTable(sheets)).flatMap((sheet) =>
          recordsOf(sheet, given.skipRows, mostCells),
        )
      : documentOf(sheets);
    exchange.body = given.reversed ? writeJson(data) : data;
    if (given.reversed && given.contentTypeHeader) setContentType(exchange, 'application/json');
  };
}

function sheetsToWrite(exchange: Exchange, given: ExcelOptions, mostCells: number): Sheet[] {
  const { body } = exchange;
  const data =
    typeof body === 'string' || isBinary(body)
      ? parseJson(toDocumentText(body, exchange) ?? '')
      : body;
  const names = sheetNamesOf(given, exchange);
  const name = names?.[0] ?? 'Sheet1';
  if (Array.isArray(data) || isLazySequence(data))
    return [sheetOf(name, [...(data as Iterable<unknown>)], mostCells)];
  if (!given.reversed && isMap(data) && !mapHas(data, 'sheets'))
    return [sheetOf(name, [data], mostCells)];
  return chosenSheets(sheetsIn(data), names);
}

async function writer(given: ExcelOptions, route: RouteContext): Promise<Processor> {
  const library = await libraryFor(route);
  const mostCells = route.setting(workbookCells);
  return (exchange) => {
    const type = bookTypeOf(given, exchange) ?? 'xlsx';
    exchange.body = writeWorkbook(
      library,
      sheetsToWrite(exchange, given, mostCells),
      type,
      mostCells,
    );
    if (given.contentTypeHeader) setContentType(exchange, CONTENT_TYPES[type]);
  };
}

export const excel = defineFormat({
  name: 'excel',
  summary: 'Reads .xlsx and .xls workbooks as cells or as rows, and writes them.',
  example: `- unmarshal:
    excel: {useMaps: true}
- marshal: {json: {}}`,
  options,
  marshal: (given, route) => (given.reversed ? reader : writer)(given, route),
  unmarshal: (given, route) => (given.reversed ? writer : reader)(given, route),
});
