// Messages a second through de-duplication and aggregation, for each store and 1 to 3 processes.
// Usage, after a build: node bench/stores.mjs [messages, 30000 by default] [postgres://... redis://...]
// Each measurement leaves a schema or key prefix named bench_* on the servers that you name.
import { randomUUID } from 'node:crypto';
import { feed, forEachLine, GROUPED_BODIES, startRoute } from './state-support.mjs';

const [count = '30000', ...servers] = process.argv.slice(2);
const messages = Number(count);
if (!Number.isInteger(messages / 1000) || messages < 1000)
  throw new Error('The number of messages is in whole thousands.');

const aggregate = {
  correlationExpression: { simple: '${body.substring(0, 1)}' },
  aggregationStrategy: GROUPED_BODIES,
  completionSize: 100,
  forceCompletionOnStop: true,
  steps: [{ log: 'count ${body.size()}' }],
};
const STEPS = [
  forEachLine([{ idempotentConsumer: { simple: '${body}', steps: [{ aggregate }] } }]),
];

function emptyStore(store) {
  const name = `bench_${randomUUID().slice(0, 8)}`;
  if (store === 'memory') return store;
  if (store === 'sqlite') return `sqlite:${name}.db`;
  const url = new URL(store);
  url.searchParams.set(url.protocol.startsWith('redis') ? 'prefix' : 'schema', name);
  return url.href;
}

async function measure(store, processes, senders, total) {
  const state = emptyStore(store);
  let delivered = 0;
  const routes = [];
  while (routes.length < processes)
    routes.push(await startRoute(STEPS, state, (size) => (delivered += size)));
  const began = performance.now();
  await feed(routes, total, senders, (n) => `${n % 10}:${n}`.padEnd(100, 'x'));
  const seconds = (performance.now() - began) / 1000;
  await Promise.all(routes.map((route) => route.stop()));
  if (delivered !== total) throw new Error(`${delivered} of ${total} messages came out.`);
  return total / seconds;
}

console.log('store      processes  at once  messages/s');
for (const store of ['memory', 'sqlite', ...servers]) {
  const runs = [[1, 1, messages / 10], ...[1, 2, 3].map((processes) => [processes, 64, messages])];
  for (const [processes, senders, total] of store === 'memory' ? runs.slice(0, 2) : runs) {
    const rate = await measure(store, processes, senders, total);
    const figures = [processes, processes * senders, rate.toFixed(0)];
    console.log(
      store.split(':')[0].padEnd(10) + figures.map((one) => `${one}`.padStart(10)).join(''),
    );
  }
}
