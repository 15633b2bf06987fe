import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, startCli } from '../support/cli.js';
import { readFolder, temporaryFolder } from '../support/routes.js';

test('batch-orders has every accepted order after a kill in mid-aggregation', async () => {
  const cwd = temporaryFolder();
  fs.cpSync(path.join(ROOT, 'routes-examples/batch-orders'), cwd, { recursive: true });
  const run = () =>
    startCli(['orders.camel.yaml', '--prop=batch.size=7', '--prop=batch.timeout=2s'], { cwd });
  const accepted = [];
  async function order({ url }, id) {
    const body = JSON.stringify({ id, customer: `c${id % 5}` });
    const reply = await fetch(`${url}/orders`, { method: 'POST', body });
    if (reply.status === 202) accepted.push(id);
  }
  const written = () =>
    Object.entries(readFolder(path.join(cwd, 'batches')))
      .filter(([name]) => /^\w+\.json$/.test(name))
      .flatMap(([, text]) => JSON.parse(text).map(({ id }) => id));

  const first = await run();
  let next = 0;
  const senders = Array.from({ length: 8 }, async () => {
    for (;;) await order(first, next++);
  });
  const sending = Promise.allSettled(senders);
  await expect.poll(() => accepted.length).toBeGreaterThan(100);
  await first.kill();
  await sending;

  const second = await run();
  await order(second, accepted[0]);
  await expect
    .poll(() => accepted.filter((id) => !written().includes(id)), { interval: 200 })
    .toEqual([]);
  expect(new Set(written()).size).toBe(written().length);
});
