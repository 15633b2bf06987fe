import { expect, test } from 'vitest';
import { note, notesIn, routesOf, sqliteLocation, start } from '../state/support.js';
import { startRoutes, validateRoutes } from '../support/routes.js';

// Fail-over is in the suite that every shared store passes.

test.each([
  [{ uri: 'master:jobs:timer:tick?delay=0&repeatCount=1' }],
  [{ uri: 'master:jobs:timer:tick', parameters: { delay: 0, repeatCount: 1 } }],
  [
    {
      uri: 'master',
      parameters: { namespace: 'jobs', delegateUri: 'timer:tick?delay=0', repeatCount: 1 },
    },
  ],
])('the options of %j go to the consumer', async (from) => {
  const routes = JSON.stringify([{ from: { ...from, steps: [note('tick')] } }]);
  const { logs } = await startRoutes(routes, { properties: { 'camelts.state': sqliteLocation() } });
  await expect.poll(() => notesIn(logs)).toEqual(['tick']);
});

test("the consumer's options are checked", async () => {
  const found = await validateRoutes(
    routesOf([note()], { from: 'master:jobs:timer:tick?perod=1' }),
  );
  expect(found).toMatchObject([
    { code: 'unknown-option', message: expect.stringContaining('"period"') },
  ]);
});

test('a changed consumer takes over on a reload', async () => {
  const from = (name) => `master:jobs:timer:${name}?delay=0&repeatCount=1`;
  const { got, reload } = await start([note('old')], { from: from('a'), state: sqliteLocation() });
  await expect.poll(got).toEqual(['old']);
  await reload(routesOf([note('new')], { from: from('b') }));
  await expect.poll(got).toEqual(['old', 'new']);
});

test('with state in memory it runs, and says that every process does', async () => {
  const { got, said } = await start([note('tick')], { from: 'master:jobs:timer:tick?delay=0' });
  await expect.poll(got).toContain('tick');
  expect(said(/every process leads/)).toHaveLength(1);
});
