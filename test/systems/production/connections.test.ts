import { expect, it, onTestFinished } from 'vitest';
import { startObserved } from '../../production/support.js';
import { freePort } from '../../support/routes.js';
import { BROKERS, removeFromRabbit } from '../brokers/cases.js';
import { unique } from '../brokers/support.js';
import { redisPort } from '../support/brokers.js';
import { adminOf } from '../support/kafka.js';
import { startRelay } from '../support/servers.js';

const TRACE = '0af7651916cd43dd8448eb211c80319c';
const headers = { traceparent: `00-${TRACE}-b7ad6b7169203331-01` };

const kafka = (port, name) => `kafka:${name}?brokers=127.0.0.1:${port}`;
const nats = (port, name) => `nats:${name}?servers=127.0.0.1:${port}&exchangePattern=InOnly`;
const known = (pattern) => BROKERS.find(({ name }) => pattern.test(name));

const CASES = [
  {
    ...known(/kafka/),
    readers: 2,
    reading: (port, name) => `${kafka(port, name)}&groupId=${name}&autoOffsetReset=earliest`,
    writing: kafka,
    async prepare(port, name) {
      const admin = adminOf(`127.0.0.1:${port}`);
      await admin.createTopics({ topics: [name], partitions: 4, replicas: 1 });
      await admin.close();
    },
  },
  { ...known(/jms/i), readers: 2 },
  {
    ...known(/rabbit/i),
    readers: 2,
    prepare: (port, name) => onTestFinished(() => removeFromRabbit(port, name)),
  },
  {
    ...known(/nats/i),
    name: 'a NATS group',
    readers: 2,
    reading: (port, name) => `${nats(port, name)}&queueName=all`,
    writing: nats,
  },
  { ...known(/nats/i), name: 'NATS with no group', readers: 1, reading: nats, writing: nats },
];

it.each(CASES)('two workers take each message of $name, with its trace', async (broker) => {
  const { port } = await broker.server();
  const name = unique();
  await broker.prepare?.(port, name);
  const routes = [
    { from: { uri: 'platform-http:/send', steps: [{ to: broker.writing(port, name) }] } },
    { from: { uri: broker.reading(port, name), steps: [{ log: 'got ${body}' }] } },
  ];
  const env = { OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${await freePort()}` };
  const run = await startObserved(JSON.stringify(routes), ['--workers', '2'], { env });
  const records = (pattern) => run.records().filter(({ msg }) => pattern.test(msg));
  const workersOf = (pattern) => new Set(records(pattern).map(({ worker }) => worker)).size;
  await expect.poll(() => workersOf(/ reads from /)).toBe(broker.readers);

  let sent = 0;
  while (sent < 20 || (workersOf(/^got /) < broker.readers && sent < 5000)) {
    const reply = await fetch(`${run.url}/send`, { method: 'POST', headers, body: `m${sent++}` });
    expect(reply.status).toBe(200);
  }
  await expect.poll(() => new Set(records(/^got /).map(({ msg }) => msg)).size).toBe(sent);
  expect(await run.kill('SIGTERM')).toBe(0);
  expect(records(/^got /)).toHaveLength(sent);
  expect(workersOf(/^got /)).toBe(broker.readers);
  expect(new Set(records(/^got /).map(({ traceId }) => traceId))).toEqual(new Set([TRACE]));
});

it('is not ready while the store is away', async () => {
  const port = await redisPort();
  const relay = await startRelay(port);
  const routes = `- from: {uri: "direct:a", steps: [{idempotentConsumer: {header: id, steps: [{log: x}]}}]}`;
  const state = `--state=redis://127.0.0.1:${relay.port}?prefix=${unique()}`;
  const run = await startObserved(routes, [state, '--workers', '2']);
  await relay.close();
  await expect
    .poll(() => run.health('/ready'))
    .toMatchObject({ code: 503, checks: [{ name: expect.stringMatching(/^state:redis/) }] });
  expect((await run.health('/live')).code).toBe(200);
  onTestFinished((await startRelay(port, relay.port)).close);
  await expect.poll(() => run.health('/ready')).toEqual({ code: 200, status: 'UP' });
});
