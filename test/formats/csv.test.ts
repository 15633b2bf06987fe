import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dialectOf } from '../../src/formats/csv/dialect.js';
import { csvOptions } from '../../src/formats/csv/options.js';
import { CsvTable } from '../../src/formats/csv/table.js';
import { recordWriter } from '../../src/formats/csv/writer.js';
import { startRoutes, startSteps, validateRoutes } from '../support/routes.js';

async function read(csv, body, options) {
  const { ask } = await startSteps([{ unmarshal: { csv } }, { marshal: { json: {} } }], options);
  return JSON.parse(await ask(body));
}
const write = async (csv, rows, headers) =>
  (await startSteps([{ marshal: { csv } }])).ask(rows, headers);

test.each([
  [
    {},
    'a,"b,""c""\nd",007\r\n\r\n,x',
    [
      ['a', 'b,"c"\nd', '007'],
      ['', 'x'],
    ],
  ],
  [{ useMaps: true }, 'a,__proto__\n1,2\n3', JSON.parse('[{"a":"1","__proto__":"2"},{"a":"3"}]')],
  [{ useMaps: true, header: 'x,y', skipHeaderRecord: true }, 'a,b\n1,2', [{ x: '1', y: '2' }]],
  [{ trim: true, nullString: '-', commentMarker: '#' }, '# "note\n a , - ', [['a', null]]],
  [{ ignoreSurroundingSpaces: true }, ' a , " b " ', [['a', ' b ']]],
  [{ ignoreEmptyLines: false }, 'a\n\n,\n', [['a'], [''], ['', '']]],
  [{ trailingDelimiter: true }, 'a,b,\n', [['a', 'b']]],
  [{ format: 'MYSQL' }, 'a\\tb\t\\N\n', [['a\tb', null]]],
  [{ delimiter: ',' }, 'a;b\n1;2', [['a;b'], ['1;2']]],
  [
    {},
    '1,Ada,x;y\n2,Bob,z;w',
    [
      ['1', 'Ada', 'x;y'],
      ['2', 'Bob', 'z;w'],
    ],
  ],
  [{}, 'Yes; no', [['Yes; no']]],
  [{ delimiter: ';' }, 'a;1,5', [['a', '1,5']]],
  [
    { decimalComma: true },
    'a;b\n-1.234,5;x,1',
    [
      ['a', 'b'],
      ['-1234.5', 'x,1'],
    ],
  ],
  [{ useMaps: true, skipLines: 2 }, 'A, "b\r\n\r\nx,y,z\r\n1,2,3', [{ x: '1', y: '2', z: '3' }]],
])('%j reads %j', async (options, text, rows) => {
  expect(await read(options, text)).toEqual(rows);
});

describe.each([false, true])('files as people save them, with lazyLoad %s', (lazyLoad) => {
  const clean = 'name,city\nZoë,Köln\n"Dupont, A",Lyon\n';
  test.each([
    ['a BOM', Buffer.from(`\ufeff${clean}`)],
    ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['Windows-1252', Buffer.from(clean, 'latin1')],
    ['CR line ends', clean.replaceAll('\n', '\r')],
    ['empty rows', `\n,\n${clean},\n \n`],
    ['empty columns', clean.replaceAll('\n', ',,\n')],
    ['semicolons', 'name;city\nZoë;Köln\nDupont, A;Lyon\n'],
    ['tabs', 'name\tcity\nZoë\tKöln\nDupont, A\tLyon\n'],
    ['a sep= line', 'sep=:\nname:city\nZoë:Köln\nDupont, A:Lyon\n'],
    ['a title', `Customers,\n\n${clean}`],
  ])('%s', async (_name, body) => {
    expect(await read({ useMaps: true, lazyLoad }, body)).toEqual([
      { name: 'Zoë', city: 'Köln' },
      { name: 'Dupont, A', city: 'Lyon' },
    ]);
  });
});

test.each([
  ['a,b\n1,"x\ny"z', 'line 3, column 3'],
  ['a,b\n1,"never', 'line 2, column 3: this quote is never closed'],
  ['a;b\nx;1,5', 'decimalComma'],
  ['1,5;2,5\n3,5;4,5', 'Set the delimiter'],
  ['Sales, March\na,b,c\n1,2,3', 'skipLines: 1'],
  ['a,,b\n1,2,3', 'allowMissingColumnNames'],
  ['a,b,\n1,2,3', 'line 2 has a value past column 2'],
  [`a\n${'x'.repeat(200)}`, 'camelts.limits.csvRecord'],
])('%j fails with its cause', async (text, cause) => {
  const properties = { 'camelts.limits.csvRecord': '100' };
  await expect(read({ useMaps: true }, text, { properties })).rejects.toThrow(cause);
});

test.each([
  [{}, [['', ' a', '#', 'b"', null, 1.5]], '""," a","#","b""",,1.5\r\n'],
  [{ header: 'b,a', recordSeparator: '\n' }, [{ a: 1, c: 2 }], 'b,a\n,1\n'],
  [{ quoteMode: 'NON_NUMERIC', nullString: 'N' }, [[1, '2', null]], '1,"2",N\r\n'],
  [{ quoteMode: 'NONE', escape: '\\' }, [['a,b\n']], 'a\\,b\\n\r\n'],
  [{ delimiter: ';', decimalComma: true }, [[1.5, '1.5']], '1,5;1.5\r\n'],
  [
    { escapeFormulas: true },
    [['=A1', '@x', '-2+3', '-2.5', -3, 'a=b']],
    "'=A1,'@x,'-2+3,-2.5,-3,a=b\r\n",
  ],
])('%j writes %j', async (options, rows, text) => {
  expect(await write(options, rows)).toBe(text);
});

test.each([false, true])('another code page is not garbled, with lazyLoad %s', async (lazyLoad) => {
  for (const hex of ['c8e2e0ed', '8dbd97fb955c'])
    await expect(read({ lazyLoad }, Buffer.from(`610a${hex}`, 'hex'))).rejects.toThrow(
      'Line 2 is neither',
    );
});

test('long UTF-16 output has one byte order mark', async () => {
  const rows = Array(20_000).fill(['é', 'b']);
  expect(await write({}, rows, { CamelCharsetName: 'UTF-16' })).toBe('é,b\r\n'.repeat(20_000));
});

test('a file on disk streams through a split, with its header captured', async () => {
  const route = `
- from:
    uri: file:in?initialDelay=0&noop=true
    steps:
      - unmarshal: {csv: {lazyLoad: true, useMaps: true, captureHeaderRecord: true}}
      - split:
          simple: \${body}
          streaming: true
          steps:
            - filter:
                simple: \${exchangeProperty.CamelSplitComplete}
                steps:
                  - log: "\${header.CamelCsvHeaderRecord} \${exchangeProperty.CamelSplitSize} \${body}"`;
  const files = {
    'route.yaml': route,
    'in/a.csv': `n,text\r\n${'1,"é\r\nb"\r\n'.repeat(20_000)}2,end`,
  };
  const properties = { 'camelts.limits.bufferedBody': '1kb' };
  const { logs } = await startRoutes(files, { properties });
  await expect.poll(() => logs.map(({ msg }) => msg)).toContain('[n, text] 20001 {n=2, text=end}');
});

test('a delimiter of two characters is refused at load', async () => {
  const route = '- from: {uri: "direct:a", steps: [{marshal: {csv: {delimiter: "||"}}}]}';
  expect(await validateRoutes(route)).toMatchObject([{ code: 'invalid-value' }]);
});

describe('properties', () => {
  const text = (maxLength) =>
    fc.string({ unit: fc.constantFrom(...'ab ,;"\\#\r\n\té'), maxLength });
  const sizes = fc.integer({ min: 1, max: 9 });
  // Enough to get past the start, which is read in one piece.
  const FILLER = `${'x'.repeat(9000)}\n`;
  function rowsOf(given, body, size) {
    const options = csvOptions.parse(given);
    const pieces = [FILLER, ...(body.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [])];
    const table = new CsvTable(pieces, {
      options,
      dialect: dialectOf(options),
      longestRecord: 1e6,
    });
    return [...{ [Symbol.iterator]: () => table }].slice(1);
  }

  test.each([
    { format: 'RFC4180' },
    { format: 'POSTGRESQL_CSV' },
    { format: 'MYSQL' },
    { delimiter: ';', escape: '\\', commentMarker: '#' },
  ])('%j reads what it wrote, however the text is cut', (given) => {
    const options = csvOptions.parse(given);
    const lineOf = recordWriter(dialectOf(options), options);
    const tables = fc.array(fc.array(text(6), { minLength: 1, maxLength: 4 }), { maxLength: 5 });
    const property = fc.property(tables, sizes, (rows, size) => {
      expect(rowsOf(given, rows.map(lineOf).join(''), size)).toEqual(rows);
    });
    fc.assert(property, { seed: 5, numRuns: 200 });
  });

  test('any text gives the same rows, or the same fault, however it is cut', () => {
    function outcome(body, size) {
      try {
        return rowsOf({ delimiter: ',', escape: '\\', commentMarker: '#' }, body, size);
      } catch (error) {
        expect(error.message).toMatch(/line \d+, column \d+/);
        return error.message;
      }
    }
    const property = fc.property(text(30), sizes, (body, size) => {
      expect(outcome(body, size)).toEqual(outcome(body, 100));
    });
    fc.assert(property, { seed: 5, numRuns: 500 });
  });
});
