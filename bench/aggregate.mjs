// The cost of one aggregate as it grows: the time a message should stay the same.
// Usage, after a build: node bench/aggregate.mjs [smallest size, 25000 by default]
import { feed, forEachLine, GROUPED_BODIES, startRoute } from './state-support.mjs';

const smallest = Number(process.argv[2] ?? 25_000);
if (!Number.isInteger(smallest) || smallest < 1) throw new Error('The size is a whole number.');

const CASES = [
  ['memory', 'size', 1],
  ['memory', 'predicate', 1],
  ['sqlite', 'size', 1],
  // Each message waits for the one before it to be on disk.
  ['sqlite', 'predicate', 1 / 25],
];

async function measure(store, completion, size) {
  const condition =
    completion === 'size'
      ? { completionSize: size }
      : { completionPredicate: { simple: `\${exchangeProperty.CamelAggregatedSize} == ${size}` } };
  const aggregate = {
    correlationExpression: { constant: 'all' },
    aggregationStrategy: GROUPED_BODIES,
    ...condition,
    steps: [{ log: 'count ${body.size()}' }],
  };
  const state = store === 'sqlite' ? `sqlite:${completion}-${size}.db` : store;
  let onCount;
  const completed = new Promise((resolve) => (onCount = resolve));
  const route = await startRoute([forEachLine([{ aggregate }])], state, onCount);
  const began = performance.now();
  await feed([route], size, 32, (n) => `${n}`.padEnd(100, 'x'));
  if ((await completed) !== size) throw new Error('The aggregate is not whole.');
  const milliseconds = performance.now() - began;
  await route.stop();
  return milliseconds;
}

console.log('store   completed by  messages        ms  µs a message');
for (const [store, completion, scale] of CASES) {
  for (const factor of [1, 2, 4, 8]) {
    const size = Math.ceil(smallest * scale) * factor;
    const milliseconds = await measure(store, completion, size);
    const figures = [size, milliseconds.toFixed(0), ((milliseconds * 1000) / size).toFixed(1)];
    console.log(
      store.padEnd(8) +
        completion.padEnd(12) +
        figures.map((one) => `${one}`.padStart(10)).join(''),
    );
  }
}
