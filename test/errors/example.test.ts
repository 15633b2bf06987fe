import path from 'node:path';
import { expect, it } from 'vitest';
import { readFolder, startRoutes } from '../support/routes.js';

it('the retry example delivers one order and parks the other', async () => {
  const { 'route.yaml': route } = readFolder('routes-examples/retry-dead-letter');
  const files = { 'route.yaml': route, 'inbox/1.json': 'apples', 'inbox/2.json': 'pears' };
  const { folder, logs } = await startRoutes(files, { properties: { 'retry.delay': '5' } });
  await expect
    .poll(() => readFolder(path.join(folder, 'done')), { timeout: 15_000 })
    .toEqual({ '1.json': 'apples', '2.json': 'pears' });
  expect(readFolder(path.join(folder, 'dead'))).toEqual({
    '2.json': 'pears',
    '2.json.reason': expect.stringContaining('503'),
  });
  expect(logs.map(({ msg }) => msg)).toContain('Delivered 1.json: accepted');
});
