import fc from 'fast-check';
import { expect, test } from 'vitest';
import { weightOf } from '../../src/support/waiting/weight.js';
import { startRoutes } from '../support/routes.js';
import { fill, MB, OK, route } from './support.js';

const STRATEGIES = '#class:org.apache.camel.processor.aggregate';
const TELL = 'waitForTaskToComplete=Never';
const BODY = fill('x', MB);
const WAIT = { pollEnrich: { constant: 'seda:go' } };

const start = (routes, more) =>
  startRoutes(JSON.stringify(routes), {
    properties: { 'camelts.limits.waitingMemory': '3MB', ...more },
  });

/** How many messages are taken before one is refused by name. */
async function taken(routes, uri, headersOf = () => ({})) {
  for (let count = 0; count < 20; count++) {
    const { exception } = await routes.send(uri, BODY, headersOf(count));
    if (!exception) continue;
    expect(exception.message).toMatch(/camelts.limits.waitingMemory/);
    return count;
  }
  return Infinity;
}

test('a queue is full by its size in memory, and has room again once it is read', async () => {
  const routes = await start([route('direct:take', { poll: 'seda:a' }, OK)]);
  expect(await taken(routes, `seda:a?${TELL}`)).toBe(3);
  expect(await taken(routes, `seda:b?${TELL}`)).toBe(1);
  for (let count = 0; count < 3; count++) await routes.ask('direct:take');
  expect(await taken(routes, `seda:a?${TELL}`)).toBe(2);
});

test('with blockWhenFull every message arrives', async () => {
  const loop = { constant: '9', steps: [{ to: `seda:a?${TELL}&blockWhenFull=true` }] };
  loop.steps.unshift({ setBody: { simple: '${body}x' } });
  const routes = await start([
    route('direct:send', { loop }),
    route('seda:a', { delay: { constant: '1' } }, { log: 'arrived' }),
  ]);
  await routes.ask('direct:send', BODY);
  await expect.poll(() => routes.logs.filter(({ msg }) => msg === 'arrived').length).toBe(9);
});

test('copies of one body count once, also beside its own claim', async () => {
  const tell = { to: `seda:a?${TELL}` };
  const routes = await start(
    [route('direct:send', ...Array(8).fill(tell), { unmarshal: { json: {} } }, OK)],
    { 'camelts.limits.messageMemory': '2500KB' },
  );
  expect(await routes.ask('direct:send', `"${BODY}"`)).toBe('ok');
  await expect(routes.ask('direct:send', `"${BODY}"`)).rejects.toThrow(/others under way hold 2/);
});

test('the caller of a wire tap waits once taps fill the memory', async () => {
  const routes = await start([
    route('direct:send', { wireTap: 'direct:slow' }, { log: 'sent' }),
    route('direct:slow', WAIT),
  ]);
  const sent = Array.from({ length: 5 }, () => routes.send('direct:send', BODY));
  const count = () => routes.logs.filter(({ msg }) => msg === 'sent').length;
  await expect.poll(count).toBe(3);
  for (let left = 5; left > 0; left--) await routes.send(`seda:go?${TELL}&blockWhenFull=true`);
  await Promise.all(sent);
  expect(count()).toBe(5);
});

test.for([
  ['GroupedBody', 5],
  ['GroupedExchange', 5],
  ['String', 3],
  ['UseLatest', Infinity],
])('an aggregate by %s counts what it keeps, until that is delivered', async ([name, inOne]) => {
  const aggregate = {
    correlationExpression: { simple: 'key ${header.key}' },
    aggregationStrategy: `${STRATEGIES}.${name}AggregationStrategy`,
    completionSize: 100,
    steps: [OK],
  };
  const routes = await start([route('direct:add', { aggregate })]);
  const completeAll = () =>
    routes.send('direct:add', null, { CamelAggregationCompleteAllGroups: true });
  expect(await taken(routes, 'direct:add')).toBeOneOf([inOne, inOne + 1]);
  await completeAll();
  expect(await taken(routes, 'direct:add', (key) => ({ key }))).toBeOneOf([2, 3]);
});

test('a resequencer refuses what it has no room for', async () => {
  const resequence = { header: 'n', batchConfig: { batchTimeout: '1m' }, steps: [OK] };
  const routes = await start([route('direct:add', { resequence })]);
  expect(await taken(routes, 'direct:add', (n) => ({ n }))).toBe(3);
});

test('a weight follows the size of a list, and ends on a cycle', () => {
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 1 }), fc.integer({ min: 1, max: 5000 }), (item, count) => {
      const ratio = weightOf(Array(2 * count).fill(item)) / weightOf(Array(count).fill(item));
      expect(ratio).toBeGreaterThan(1);
      expect(ratio).toBeLessThan(4);
    }),
    { seed: 1 },
  );
  const cycle = [];
  cycle.push(cycle);
  expect(weightOf(cycle)).toBeLessThan(MB);
});
