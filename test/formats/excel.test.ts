import * as XLSX from '@e965/xlsx';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { addressOf, placeOf } from '../../src/formats/excel/workbook.js';
import { startSteps } from '../support/routes.js';

const custom = { custom: { ref: 'excel' } };
const documentOf = (...cells) => ({ sheets: [{ name: 'S', rows: [{ cells }] }] });

function workbookOf(sheets, extra = {}) {
  const book = Object.assign(XLSX.utils.book_new(), extra);
  for (const [name, rows] of Object.entries(sheets))
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows), name);
  return XLSX.write(book, { type: 'buffer', bookType: 'xlsx' });
}

async function rowsOf(workbook, options, settings) {
  const { send } = await startSteps(
    [{ unmarshal: { excel: { useMaps: true, ...options } } }],
    settings,
  );
  const { body, exception } = await send(workbook);
  if (exception) throw exception;
  return body;
}

async function thereAndBack(document, SensediaExcelFormat) {
  const { ask } = await startSteps([{ unmarshal: custom }, { marshal: custom }]);
  return JSON.parse(await ask(JSON.stringify(document), { SensediaExcelFormat }));
}

describe.each(['xlsx', '.XLS'])('as %s', (format) => {
  test('cells keep their type, text and format', async () => {
    const texts = ['=1+1', '007', ' a\nb ', '_x0041_', '<&>日本😀', 'x'.repeat(4110), ''];
    const document = documentOf(
      ...texts.map((v, column) => ({ v, addr: addressOf({ row: 1, column }) })),
      { type: 'num', v: 45915.5, addr: 'Z2', fmt: 'm/d/yyyy h:mm' },
      { type: 'bool', v: false, addr: 'AA2' },
      { type: 'blank', addr: 'AB2' },
    );
    expect(await thereAndBack(document, format)).toEqual(document);
  });

  test('rows keep dates, and long numbers as text', async () => {
    const { send } = await startSteps([
      { marshal: { excel: {} } },
      { unmarshal: { excel: { useMaps: true } } },
    ]);
    const at = new Date('2026-03-29T01:30:15Z');
    const { body } = await send([{ at, n: 1.5 }, { id: 9007199254740993n }], {
      SensediaExcelFormat: format,
    });
    expect(body).toEqual([
      { at, n: 1.5, id: null },
      { at: null, n: null, id: '9007199254740993' },
    ]);
  });
});

test('only the type formula makes a formula, and only in xlsx', async () => {
  const document = documentOf({ type: 'formula', v: 'SUM(B1:B2)', addr: 'A1' });
  expect(await thereAndBack(document)).toEqual(document);
  await expect(thereAndBack(document, 'xls')).rejects.toThrow('only be written to xlsx');
});

test.each([
  [documentOf({ v: 'x', addr: '1A' }), 'xlsx', 'sheets[0].rows[0].cells[0].addr'],
  [documentOf({ type: 'num', v: '1,5', addr: 'A1' }), 'xlsx', 'must be a number'],
  [documentOf({ v: 'x', addr: 'A1' }, { v: 'y', addr: 'a1' }), 'xlsx', 'given twice'],
  [documentOf({ v: 'x', addr: 'A65537' }), 'xls', 'ends at IV65536'],
  [documentOf({ v: 'x', addr: 'XFD1048576' }), 'xlsx', 'camelts.limits.workbookCells'],
  [{ sheets: [{ name: 'a/b' }] }, 'xlsx', 'cannot name a sheet'],
  [documentOf({ v: 'x'.repeat(4111), addr: 'A1' }), 'xls', '4110 characters'],
  [{}, 'xlsx', 'sheets must be a list'],
  [documentOf(), 'ods', 'must be xls or xlsx'],
])('document %# is refused', async (document, format, cause) => {
  await expect(thereAndBack(document, format)).rejects.toThrow(cause);
});

test('a title, empty rows and empty columns make no difference', async () => {
  const rows = [['Stock'], [], [null, 'Item ', null, 'Count'], [null, 'Pen', null, 2], [null, '']];
  expect(await rowsOf(workbookOf({ Empty: [], S: rows }))).toEqual([{ Item: 'Pen', Count: 2 }]);
});

test('a title that could be a header asks for skipRows', async () => {
  const workbook = workbookOf({
    S: [
      ['Stock', 'March'],
      ['a', 'b', 'c'],
      [1, 2, 3],
    ],
  });
  await expect(rowsOf(workbook)).rejects.toThrow('skipRows: 1');
  expect(await rowsOf(workbook, { skipRows: 1 })).toEqual([{ a: 1, b: 2, c: 3 }]);
});

test('sheets are chosen by name, and listed when none matches', async () => {
  const workbook = workbookOf({ North: [['a'], [1]], South: [['a'], [2]] });
  expect(await rowsOf(workbook, { sheetNames: 'West,South' })).toEqual([{ a: 2 }]);
  await expect(rowsOf(workbook, { sheetNames: 'West' })).rejects.toThrow('North, South');
});

test('a cover page is not taken for the table', async () => {
  const workbook = workbookOf({
    Cover: [['Export'], ['March']],
    Data: [
      ['a', 'b'],
      [1, 2],
    ],
  });
  await expect(rowsOf(workbook)).rejects.toThrow('sheetNames: Cover, Data');
});

test('dates of a workbook that counts from 1904 are the same days', async () => {
  const rows = [['day'], [{ t: 'n', v: 1, z: 'dd/mm/yyyy' }]];
  const workbook = workbookOf({ S: rows }, { Workbook: { WBProps: { date1904: true } } });
  expect(await rowsOf(workbook)).toEqual([{ day: new Date('1904-01-02') }]);
});

test('what is not a sound workbook within the limit fails with its cause', async () => {
  const workbook = workbookOf({
    S: [
      ['a', 'a'],
      [1, 2],
    ],
  });
  await expect(rowsOf(workbook)).rejects.toThrow('Two columns');
  await expect(rowsOf(workbook, { format: 'xls' })).rejects.toThrow('but is xlsx');
  await expect(rowsOf(Buffer.from('a,b'))).rejects.toThrow('not an Excel workbook');
  await expect(rowsOf(workbook.subarray(0, 900))).rejects.toThrow('corrupted');
  const padded = zipSync({ ...unzipSync(workbook), 'xl/media/a': new Uint8Array(200_000) });
  const properties = { 'camelts.limits.workbookSize': '100kb' };
  await expect(rowsOf(padded, {}, { properties })).rejects.toThrow('camelts.limits.workbookSize');
});

test('addresses agree with those of SheetJS', () => {
  const property = fc.property(fc.nat(1_048_575), fc.nat(16_383), (row, column) => {
    const address = XLSX.utils.encode_cell({ r: row, c: column });
    expect([addressOf({ row, column }), placeOf(address)]).toEqual([address, { row, column }]);
  });
  fc.assert(property, { seed: 5 });
});
