import fs from 'node:fs';
import { expect, test } from 'vitest';
import { temporaryFolder, validateRoutes, writeFiles } from '../../support/routes.js';
import { FAIL_IF_BAD, FAST, gate, note, route, start } from './support.js';

const from = (query, ...steps) => [route(`file:in?${FAST}&${query}`, ...steps)];

test.each([
  ['', { 'in/.camel/a.txt': 'good', 'in/b.txt': 'bad' }],
  ['delete=true&moveFailed=no', { 'in/no/b.txt': 'bad' }],
  ['move=../done/${file:name.noext}.old', { 'done/a.old': 'good', 'in/b.txt': 'bad' }],
  ['move=${file:parent}/ok/${file:name}', { 'in/ok/a.txt': 'good', 'in/b.txt': 'bad' }],
  ['preMove=work&move=../ok', { 'in/ok/a.txt': 'good', 'in/work/b.txt': 'bad' }],
  ['recursive=true&move=ok&moveFailed=no', { 'in/ok/a.txt': 'good', 'in/no/b.txt': 'bad' }],
  ['renameUsingCopy=true&readLock=markerFile', { 'in/.camel/a.txt': 'good', 'in/b.txt': 'bad' }],
])('only success acknowledges a file: %s', async (query, expected) => {
  const rename = { setHeader: { name: 'CamelFileName', constant: 'other' } };
  const inputs = { 'in/a.txt': 'good', 'in/b.txt': 'bad' };
  const { files } = await start(from(query, FAIL_IF_BAD, rename), inputs);
  await expect.poll(() => ({ ...files('.'), 'route.yaml': undefined })).toEqual(expected);
});

test.each([
  ['sortBy=file:name', 'B.CSV;a.csv;c.txt;'],
  ['sortBy=reverse:ignoreCase:file:name', 'c.txt;B.CSV;a.csv;'],
  ['sortBy=file:name.ext;reverse:file:size', 'B.CSV;a.csv;c.txt;'],
  ['preSort=-size&maxMessagesPerPoll=1', 'a.csv;'],
  ['sortBy=file:size&maxMessagesPerPoll=1&eagerMaxMessagesPerPoll=false', 'c.txt;'],
  ['include=.*csv&exclude=a.*', 'B.CSV;'],
  ['includeExt=csv&sortBy=file:size', 'B.CSV;a.csv;'],
  ['fileName=c.txt', 'c.txt;'],
  ['filterFile=${file:size} > 2', 'a.csv;'],
  ['recursive=true&minDepth=2&maxDepth=2', 'x/d.csv;'],
  ['recursive=true&antInclude=x/**&antExclude=*/*.csv', 'x/y/e.csv;'],
  ["recursive=true&minDepth=2&filterDirectory=${file:onlyname} != 'y'", 'x/d.csv;'],
  ['includeHiddenFiles=true&excludeExt=csv,txt', '.h;'],
])('%s chooses and orders files', async (query, expected) => {
  const sizes = { 'a.csv': 3, 'B.CSV': 2, 'c.txt': 1, '.h': 1, 'x/d.csv': 1, 'x/y/e.csv': 1 };
  const inputs = Object.entries(sizes).map(([name, size]) => [`in/${name}`, 'x'.repeat(size)]);
  const steps = note('${file:name}');
  const last = {
    filter: { simple: '${exchangeProperty.CamelBatchComplete}', steps: [{ log: 'end' }] },
  };
  const routes = from(`noop=true&repeatCount=1&${query}`, ...steps, last);
  const { files, messages } = await start(routes, Object.fromEntries(inputs));
  await expect.poll(() => messages('info')).toContain('end');
  expect(files('out').seen).toBe(expected);
});

test('a file stays until its route has ended, and one that replaced it is read too', async () => {
  const { step, options, open, arrivals } = await gate();
  const routes = from('delete=true', step, ...note('${body}'));
  const { files, folder } = await start(routes, { 'in/a': 'first' }, options);
  await expect.poll(() => arrivals).toHaveLength(1);
  expect(files('in')).toEqual({ a: 'first' });
  writeFiles(folder, { 'in/a': 'the second' });
  open();
  await expect.poll(() => files('in')).toEqual({});
  expect(files('out').seen).toBe('first;the second;');
});

test('a shared done file goes with the last of its files', async () => {
  const routes = from(
    'doneFileName=ready&maxMessagesPerPoll=1&delete=true&recursive=true',
    ...note('${file:name}'),
  );
  const { files } = await start(routes, { 'in/a': '', 'in/b': '', 'in/ready': '', 'in/x/c': '' });
  await expect.poll(() => files('in')).toEqual({ 'x/c': '' });
  expect(files('out').seen).toBe('a;b;');
});

test('noop reads each of thousands of files once, and again when its key changes', async () => {
  const inputs = Object.fromEntries(Array.from({ length: 1100 }, (_, n) => [`in/${n}`, 'x']));
  const routes = from('noop=true&idempotentKey=${file:name}-${file:size}', ...note('${body}'));
  const { files, folder, at } = await start(routes, inputs);
  await expect.poll(() => files('out').seen).toBe('x;'.repeat(1100));
  writeFiles(folder, { next: 'yy' });
  fs.renameSync(at('next'), at('in/7'));
  await expect.poll(() => files('out').seen).toBe(`${'x;'.repeat(1100)}yy;`);
});

test('routes that name one idempotentRepository share what they have read', async () => {
  const type = 'org.apache.camel.support.processor.idempotent.MemoryIdempotentRepository';
  const query = `${FAST}&noop=true&idempotentKey=\${body}&idempotentRepository=#seen`;
  const routes = ['in', 'in2'].map((name) => route(`file:${name}?${query}`, ...note('${body}')));
  const inputs = { 'in/a': 'same', 'in/b': 'x', 'in2/c': 'same', 'in2/d': 'y' };
  const { files } = await start([{ beans: [{ name: 'seen', type }] }, ...routes], inputs);
  await expect.poll(() => files('out').seen?.split(';').sort()).toEqual(['', 'same', 'x', 'y']);
});

test('a file that keeps failing is paused, does not block others, and is taken once mended', async () => {
  const routes = from('maxMessagesPerPoll=1&delete=true', FAIL_IF_BAD, ...note('${body}'));
  const { files, folder, at, messages } = await start(routes, { 'in/a': 'bad', 'in/b': 'good' });
  await expect.poll(() => files('out').seen).toBe('good;');
  expect(messages('error').length).toBeLessThan(10);
  writeFiles(folder, { next: 'mended' });
  fs.renameSync(at('next'), at('in/a'));
  await expect.poll(() => files('out').seen).toBe('good;mended;');
});

test('a file past the limit streams through a change of charset, but is not read whole', async () => {
  const text = 'Müller €\n'.repeat(30_000);
  const routes = from(
    'charset=UTF-16LE&moveFailed=no',
    { to: 'file:out?charset=UTF-8' },
    { setBody: { simple: '<${body}>' } },
  );
  const properties = { 'camelts.limits.bufferedBody': '1kb' };
  const { files, messages } = await start(
    routes,
    { 'in/a': Buffer.from(text, 'utf16le') },
    { properties },
  );
  await expect.poll(() => messages('error').join()).toContain('camelts.limits.bufferedBody');
  expect(files('out').a).toBe(text);
});

test('links are read only where they stay in the folder', async () => {
  const folder = temporaryFolder({ 'secret/key': 'secret', 'in/.data/a': 'inside' });
  fs.symlinkSync('../secret/key', `${folder}/in/file`);
  fs.symlinkSync('../secret', `${folder}/in/folder`);
  fs.symlinkSync('.', `${folder}/in/loop`);
  fs.symlinkSync('.data/a', `${folder}/in/own`);
  const routes = from('recursive=true&noop=true', ...note('${body}'));
  const { files, messages } = await start(routes, {}, { folder });
  await expect.poll(() => files('out').seen).toBe('inside;');
  expect(messages('warn')).toEqual([
    expect.stringMatching(/file is left out/),
    expect.stringMatching(/folder is left out/),
  ]);
});

test('a message cannot steer a move out of the folder', async () => {
  const routes = from('move=done/${body}');
  const { files, messages } = await start(routes, { 'in/a': '../../escaped' });
  await expect.poll(() => messages('error').join()).toContain('leads out of');
  expect(files('in')).toEqual({ a: '../../escaped' });
});

test('a vanished folder is reported once, and read again when it is back', async () => {
  const routes = from('autoCreate=false&delete=true', { to: 'file:out' });
  const { files, at, folder, messages } = await start(routes, { 'in/a': '1' });
  await expect.poll(() => files('in')).toEqual({});
  fs.rmdirSync(at('in'));
  await expect.poll(() => messages('warn').join()).toContain('The folder does not exist');
  writeFiles(folder, { 'next/b': '2' });
  fs.renameSync(at('next'), at('in'));
  await expect.poll(() => files('out')).toEqual({ a: '1', b: '2' });
  expect(messages('warn')).toHaveLength(1);
});

test('a folder that must exist stops the start', async () => {
  const started = start(from('autoCreate=false&startingDirectoryMustExist=true'));
  await expect(started).rejects.toThrow(/Cannot use the folder .*does not exist/);
});

test('readLock=changed leaves empty and young files', async () => {
  const folder = temporaryFolder({ 'in/old': 'x', 'in/young': 'x', 'in/empty': '', 'in2/a': 'x' });
  for (const name of ['old', 'empty']) fs.utimesSync(`${folder}/in/${name}`, 1, 1);
  const routes = [
    ...from('readLock=changed&readLockMinAge=1h&delete=true'),
    route(`file:in2?${FAST}&readLock=changed&readLockCheckInterval=20&delete=true`),
  ];
  const { files } = await start(routes, {}, { folder });
  await expect.poll(() => [files('in'), files('in2')]).toEqual([{ empty: '', young: 'x' }, {}]);
});

test('pollEnrich takes a named file, and moves it when the exchange ends', async () => {
  const enrich = { pollEnrich: { simple: 'file:in?fileName=${header.name}', timeout: 20 } };
  const { ask, files } = await start([route('direct:a', enrich)], { 'in/a': 'one', 'in/b': 'two' });
  expect(await ask('direct:a', '', { name: 'b' })).toBe('two');
  expect(files('in')).toEqual({ a: 'one', '.camel/b': 'two' });
  expect(await ask('direct:a', '', { name: '../route.yaml' })).toBeNull();
});

test.each([
  ['include=*.csv', 'use antInclude'],
  ['delete=true&move=done', 'either delete or move'],
  ['charset=Klingon', 'not a character set'],
  ['doneFileName=${header.x}', 'doneFileName can hold only'],
  ['scheduler.cron=0+*+*+*+*+?', 'set together'],
])('%s is refused', async (query, message) => {
  const [problem] = await validateRoutes(JSON.stringify(from(query, { log: 'x' })));
  expect(problem.message).toContain(message);
});

test('past rememberedFiles, the oldest file is forgotten and read again', async () => {
  const properties = { 'camelts.limits.rememberedFiles': '2' };
  const routes = from('noop=true&sortBy=file:name', ...note('${body}'));
  const { files, folder, at } = await start(routes, { 'in/a': 'a', 'in/b': 'b' }, { properties });
  await expect.poll(() => files('out').seen).toBe('a;b;');
  writeFiles(folder, { next: 'c' });
  fs.renameSync(at('next'), at('in/c'));
  await expect.poll(() => files('out').seen).toMatch(/^a;b;c;a;/);
});
