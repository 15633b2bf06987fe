import * as z from 'zod';
import { expect, test } from 'vitest';
import { failedFile } from '../../../src/support/messaging/failed-file.js';
import { readFolder, startSteps } from '../../support/routes.js';

/** Puts each body aside, as a broker's consumer does with one whose route failed. */
const aside = {
  name: 'aside',
  summary: '',
  path: 'topic',
  options: z.object({ topic: z.string() }),
  producer({ topic }, endpoint) {
    const keep = failedFile(endpoint);
    return ({ body }) => keep({ topic, payload: Buffer.from(body) }, new Error('no'));
  },
};

test('the file of failed messages takes no more bytes than failedFileSize', async () => {
  const { ask, folder } = await startSteps([{ to: 'aside:orders' }], {
    plugins: [{ components: { aside: () => aside } }],
    properties: { 'camelts.limits.failedFileSize': '1000' },
  });
  await ask('first');
  await expect(ask('€'.repeat(400))).rejects.toThrow('is full (camelts.limits.failedFileSize)');
  await ask('second');
  const lines = Object.values(readFolder(`${folder}/.camelts/failed`))
    .join()
    .trim()
    .split('\n');
  expect(lines.map((line) => JSON.parse(line).body)).toEqual(['first', 'second']);
});
