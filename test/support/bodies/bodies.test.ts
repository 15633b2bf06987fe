import fs from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chunksOf, readableOf } from '../../../src/support/bodies/chunks.js';
import { FileBody } from '../../../src/support/bodies/file-body.js';
import { Spool } from '../../../src/support/bodies/spool.js';
import { temporaryFolder } from '../routes.js';

const limits = { spoolThreshold: 16, bufferedBody: 1000 };

function spooled(...chunks) {
  const spool = new Spool(limits);
  for (const chunk of chunks) spool.write(Buffer.from(chunk));
  return spool.finish();
}

test('a spool gives back what was written, from disk once past the threshold', () => {
  const property = fc.property(fc.array(fc.uint8Array({ maxLength: 12 })), (chunks) => {
    const whole = Buffer.concat(chunks);
    const { body, release } = spooled(...chunks);
    expect(body instanceof FileBody).toBe(whole.length > limits.spoolThreshold);
    expect(Buffer.concat([...chunksOf(body)])).toEqual(whole);
    release();
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a body past the limit streams, even after its exchange, but is not read whole', async () => {
  const { body, release } = spooled('x'.repeat(200_000));
  expect(() => body.bytes()).toThrow('camelts.limits.bufferedBody');
  const readable = readableOf(body);
  release();
  expect(await buffer(readable)).toHaveLength(200_000);
  expect(() => [...body.chunks()]).toThrow('its exchange has ended');
});

test('a retained file stays readable after it is deleted', () => {
  const file = path.join(temporaryFolder({ 'a.txt': 'one' }), 'a.txt');
  const body = FileBody.atPath(file, limits);
  const release = body.retain();
  fs.rmSync(file);
  expect(String(body.bytes())).toBe('one');
  release();
  expect(() => body.bytes()).toThrow('Cannot read');
});

test('a file that shrinks fails instead of giving a part', () => {
  const file = path.join(temporaryFolder({ 'a.txt': 'one' }), 'a.txt');
  const body = FileBody.atPath(file, limits);
  fs.truncateSync(file, 1);
  expect(() => body.bytes()).toThrow('cut short');
});

test('a spool keeps the order of very many small pieces', async () => {
  const whole = Buffer.from(Array.from({ length: 300 }, (_, index) => index));
  for (const spoolThreshold of [200, 1000]) {
    const spool = new Spool({ ...limits, spoolThreshold });
    for (let at = 0; at < whole.length; at++) spool.write(whole.subarray(at, at + 1));
    const { body, release } = spool.finish();
    expect(await buffer(readableOf(body))).toEqual(whole);
    release();
  }
});
