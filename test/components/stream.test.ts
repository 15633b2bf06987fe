import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { linesOf } from '../../src/components/stream/lines.js';
import { runCli } from '../support/cli.js';
import { temporaryFolder } from '../support/routes.js';
import { note, route, start } from './file/support.js';

const DESCRIBE = note('${header.CamelStreamIndex} ${header.CamelStreamComplete} <${body}>');

test.each([
  ['', 'a\r\né\rc', '0 false <a>;1 false <é>;2 true <c>;'],
  ['', Buffer.from('\uFEFFa\né\n', 'utf16le'), '0 false <a>;1 true <é>;'],
  ['&encoding=ISO-8859-1&readLine=false', Buffer.from('a\né', 'latin1'), '0 true <a\né>;'],
  ['&groupLines=2', 'a\nb\nc\n', '0 false <a\nb\n>;1 true <c\n>;'],
])('reads a file%s', async (query, content, expected) => {
  const { files } = await start([route(`stream:file?fileName=log${query}`, ...DESCRIBE)], {
    log: content,
  });
  await expect.poll(() => files('out').seen).toBe(expected);
});

test('follows a file as it grows and is rotated', async () => {
  const routes = [route('stream:file?fileName=log&scanStream=true&retry=true', ...note('${body}'))];
  const { files, at } = await start(routes, { log: 'one\ntw' });
  await expect.poll(() => files('out').seen).toBe('one;');
  fs.appendFileSync(at('log'), 'o\n');
  fs.renameSync(at('log'), at('log.1'));
  fs.writeFileSync(at('log'), 'three\n');
  await expect.poll(() => files('out').seen).toBe('one;two;three;');
});

test('reads the lines of a response as they come, and appends to a file', async () => {
  const server = http.createServer((request, response) =>
    response.write(`${request.headers.accept}\n`),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const uri = `stream:http?scanStream=true&httpHeaders=Accept: text/x&httpUrl=http://127.0.0.1:${server.address().port}`;
  const { files } = await start([route(uri, { to: 'stream:file?fileName=out/copy' })]);
  await expect.poll(() => files('out').copy).toBe('text/x\n');
});

test('filters standard input to standard output', async () => {
  const steps = [{ setBody: { simple: '<${body}>' } }, { to: 'stream:out' }];
  const cwd = temporaryFolder({ 'route.yaml': JSON.stringify([route('stream:in', ...steps)]) });
  const args = ['run', 'route.yaml', '--max-messages=2', '--logging-level=warn'];
  expect(await runCli(args, { cwd, input: 'a\nb\n' })).toMatchObject({
    code: 0,
    stdout: '<a>\n<b>\n',
  });
});

test('lines do not depend on where the chunks end', async () => {
  const text = fc.string({ unit: fc.constantFrom('a', '€', '\r', '\n') });
  const property = fc.asyncProperty(text, fc.integer({ min: 1, max: 4 }), async (whole, size) => {
    const bytes = Buffer.from(whole);
    const chunks = Array.from({ length: bytes.length }, (_, n) =>
      bytes.subarray(n * size, (n + 1) * size),
    );
    const lines = [];
    for await (const line of linesOf(chunks, 'UTF-8', 100)) lines.push(line);
    const expected = whole.split(/\r\n?|\n/);
    expect(lines).toEqual(expected.at(-1) === '' ? expected.slice(0, -1) : expected);
  });
  await fc.assert(property, { seed: 1 });
});
