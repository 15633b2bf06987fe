import { randomBytes } from 'node:crypto';
import { deflateSync, gunzipSync, gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { toBytes } from '../../src/core/convert.js';
import { FileBody } from '../../src/support/bodies/file-body.js';
import { tarOf } from '../support/archives.js';
import { startSteps, temporaryFolder } from '../support/routes.js';

const zipOf = (files, options) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
      options,
    ),
  );
const GROUPED = '#class:org.apache.camel.processor.aggregate.GroupedBodyAggregationStrategy';

describe.each([
  ['zip', 'Zip', 'zipFileName', zipOf],
  ['tar', 'Tar', 'CamelTarFileEntryName', tarOf],
])('%s', (extension, title, entryHeader, archiveOf) => {
  const format = (options = {}) => ({ [`${extension}File`]: options });
  const listing = (expression = { simple: '${body}' }) => ({
    split: {
      ...expression,
      streaming: true,
      aggregationStrategy: GROUPED,
      steps: [
        { setBody: { simple: `\${header.${entryHeader}} \${header.CamelFileName} \${body}` } },
      ],
    },
  });
  const unpack = async (files, options, settings) =>
    (await startSteps([{ unmarshal: format(options) }], settings)).ask(await archiveOf(files));

  test.each([0, 300_000])('%i bytes go there and back, through the disk if large', async (size) => {
    const { ask } = await startSteps(
      [
        { marshal: format({ preservePathElements: true }) },
        { setHeader: { name: 'archive', header: 'CamelFileName' } },
        { unmarshal: format() },
        { marshal: { base64: { lineLength: 0 } } },
        { setBody: { simple: '${header.archive} ${header.CamelFileName} ${body}' } },
      ],
      { properties: { 'camelts.limits.spoolThreshold': '1kb' } },
    );
    const bytes = randomBytes(size);
    expect(await ask(bytes, { CamelFileName: 'in/é.bin' })).toBe(
      `é.bin.${extension} é.bin ${bytes.toString('base64')}`,
    );
  });

  test('a split gets each file, by the iterator or the splitter', async () => {
    const archive = await archiveOf({ 'a.txt': 'one', 'd/': '', 'd/b.txt': 'two' });
    const splitter = `#class:org.apache.camel.dataformat.${extension}file.${title}Splitter`;
    for (const steps of [
      [{ unmarshal: format({ usingIterator: true }) }, listing()],
      [listing({ ref: splitter })],
    ])
      expect(await (await startSteps(steps)).ask(archive)).toBe(
        '[a.txt a.txt one, d/b.txt b.txt two]',
      );
  });

  test('the aggregation strategy loses no message to a repeated name', async () => {
    const strategy = {
      name: 'pack',
      type: `org.apache.camel.processor.aggregate.${extension}file.${title}AggregationStrategy`,
      properties: { useFilenameHeader: true },
    };
    const steps = [
      { split: { tokenize: { token: ',' }, aggregationStrategy: 'pack', steps: [] } },
      { unmarshal: format({ usingIterator: true }) },
      listing(),
    ];
    const { ask } = await startSteps(steps, {
      files: { 'route-beans.yaml': JSON.stringify([{ beans: [strategy] }]) },
    });
    expect(await ask('x,y', { CamelFileName: 'a.txt' })).toBe(
      '[a.txt a.txt x, a (2).txt a (2).txt y]',
    );
  });

  test("one file is found among folders and macOS's additions, but not among two", async () => {
    expect(await unpack({ 'd/': '', 'd/a': 'x', '__MACOSX/d/._a': 'y' })).toBe('x');
    await expect(unpack({ a: 'x', b: 'y' })).rejects.toThrow('usingIterator');
  });

  test.each(['../a', 'd/../../a', '/a', 'C:\\a', '..\\a'])(
    'the entry %s is refused',
    async (name) => {
      await expect(unpack({ [name]: 'x' })).rejects.toThrow('outside its folder');
    },
  );

  test('size and entries are limited', async () => {
    const files = { a: 'x'.repeat(60), b: 'x'.repeat(60) };
    await expect(unpack(files, { maxDecompressedSize: 100 })).rejects.toThrow(
      'maxDecompressedSize',
    );
    for (const [key, value] of [
      ['camelts.limits.expandedSize', '100'],
      ['camelts.limits.archiveEntries', '1'],
    ])
      await expect(unpack(files, {}, { properties: { [key]: value } })).rejects.toThrow(key);
  });

  test('many small entries are read from a body on disk, and a cut one fails', async () => {
    const names = Array.from({ length: 500 }, (_, index) => `f${index}`);
    const archive = await archiveOf(Object.fromEntries(names.map((name) => [name, name])));
    const folder = temporaryFolder({ whole: archive, cut: archive.subarray(0, 20_000) });
    const onDisk = (name) =>
      FileBody.atPath(`${folder}/${name}`, { bufferedBody: 0, spoolThreshold: 0 });
    const { send } = await startSteps([{ unmarshal: format({ usingIterator: true }) }, listing()]);
    expect((await send(onDisk('whole'))).body).toEqual(
      names.map((name) => `${name} ${name} ${name}`),
    );
    expect((await send(onDisk('cut'))).exception.message).toMatch(/may be corrupted/);
  });

  test('other bytes, and a cut archive, fail', async () => {
    const { ask } = await startSteps([{ unmarshal: format() }]);
    const whole = await archiveOf({ a: randomBytes(4000) });
    for (const body of ['text', 'text'.repeat(500), whole.subarray(0, 2000)])
      await expect(ask(body)).rejects.toThrow('may be corrupted');
  });
});

test('another library reads the zip files', async () => {
  const { send } = await startSteps([{ marshal: { zipFile: {} } }]);
  const { body } = await send('text', { CamelFileName: 'd/a.txt' });
  expect(Buffer.from(unzipSync(body)['a.txt']).toString()).toBe('text');
});

test('a zip entry that was changed, or understates its size, fails', async () => {
  const { ask } = await startSteps([{ unmarshal: { zipFile: {} } }]);
  const changed = zipOf({ a: 'pay 100' }, { level: 0 });
  changed.write('9', changed.indexOf('100'));
  await expect(ask(changed)).rejects.toThrow('checksum');
  const understated = zipOf({ a: 'x'.repeat(100_000) });
  understated.writeUInt32LE(10, understated.indexOf('PK\x01\x02') + 24);
  await expect(ask(understated)).rejects.toThrow('too many bytes');
  understated.writeUInt32LE(70_000, understated.indexOf('PK\x01\x02') + 24);
  await expect(ask(understated)).rejects.toThrow('too many bytes');
  const overstated = zipOf({ a: 'x'.repeat(100) });
  overstated.writeUInt32LE(101, overstated.indexOf('PK\x01\x02') + 24);
  await expect(ask(overstated)).rejects.toThrow('too few bytes');
});

describe.each([
  ['gzipDeflater', gzipSync],
  ['zipDeflater', deflateSync],
])('%s', (name, compress) => {
  test('expands within the limit, and names damage', async () => {
    const properties = { 'camelts.limits.expandedSize': '1kb' };
    const { ask, send } = await startSteps([{ unmarshal: { [name]: {} } }], { properties });
    expect(await ask(compress('olá'))).toBe('olá');
    await expect(ask(compress(Buffer.alloc(1e6)))).rejects.toThrow('camelts.limits.expandedSize');
    expect((await send('plain text')).exception.name).toBe('java.util.zip.ZipException');
    expect((await send(compress('olá').subarray(0, -5))).exception.name).toBe(
      'java.io.EOFException',
    );
  });
});

test('gzipDeflater writes what gunzip reads', async () => {
  const { body } = await (await startSteps([{ marshal: { gzipDeflater: {} } }])).send('olá');
  expect(gunzipSync(toBytes(body)).toString()).toBe('olá');
});
