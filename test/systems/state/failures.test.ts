import { randomUUID } from 'node:crypto';
import { Producer, stringSerializers } from '@platformatic/kafka';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { aggregate, note, routesOf } from '../../state/support.js';
import { startCli } from '../../support/cli.js';
import { temporaryFolder } from '../../support/routes.js';
import { adminOf, startKafka } from '../support/kafka.js';
import { startRelay } from '../support/servers.js';
import { startPostgres, startRedis } from '../support/stores.js';

const MESSAGES = 100_000;
const PARTITIONS = 6;
/** Every tenth message is sent a second time, to another partition. */
const DUPLICATED = 10;
const PATIENCE = { timeout: 240_000, interval: 50 };

const topic = `orders-${randomUUID()}`;
let brokers;

beforeAll(async () => {
  ({ brokers } = await startKafka());
  const admin = adminOf(brokers);
  await admin
    .createTopics({ topics: [topic], partitions: PARTITIONS, replicas: 1 })
    .finally(() => admin.close());
  const client = { clientId: 'test', bootstrapBrokers: [brokers], retries: 50, retryDelay: 200 };
  const producer = new Producer({ ...client, serializers: stringSerializers });
  const record = (id, shift) => ({
    topic,
    partition: (id + shift) % PARTITIONS,
    value: `${id % 10}:${id}`,
  });
  for (let first = 0; first < MESSAGES; first += 2000) {
    const ids = Array.from({ length: 2000 }, (_, n) => first + n);
    const again = ids.filter((id) => id % DUPLICATED === 0);
    await producer.send({
      messages: [...ids.map((id) => record(id, 0)), ...again.map((id) => record(id, 1))],
    });
  }
  await producer.close();
});

function routesFor(group) {
  const reading =
    'autoOffsetReset=earliest&sessionTimeoutMs=4000&heartbeatIntervalMs=500&autoCommitIntervalMs=1000';
  const batches = aggregate(
    { completionSize: 100, completionTimeout: '2s', completionTimeoutCheckerInterval: 500 },
    note(),
    // The log is written a moment later, and the group must not count as done before that.
    { delay: { constant: 2 } },
  );
  const steps = [
    { threads: { poolSize: 100, maxPoolSize: 100 } },
    { idempotentConsumer: { simple: '${body}', steps: [batches] } },
  ];
  return routesOf(steps, { from: `kafka:${topic}?brokers=${brokers}&groupId=${group}&${reading}` });
}

test.each([
  ['PostgreSQL', startPostgres],
  ['Redis', startRedis],
])(
  'three replicas on %s lose nothing while they are killed and cut off',
  { timeout: 600_000 },
  async (name, startStore) => {
    const server = await startStore();
    const relay = await startRelay(server.port);
    onTestFinished(relay.close);
    const args = ['route.yaml', `--state=${server.locate(relay.port)}`];
    const cwd = temporaryFolder({ 'route.yaml': routesFor(randomUUID()) });
    const began = Date.now();

    const all = await Promise.all([1, 2, 3].map(() => startCli(args, { cwd })));
    const seen = new Set();
    let delivered = 0;
    const readUpTo = new Map();
    function progress() {
      for (const replica of all) {
        const end = replica.stdout.lastIndexOf('\n') + 1;
        const fresh = replica.stdout.slice(readUpTo.get(replica) ?? 0, end);
        readUpTo.set(replica, end);
        for (const [, batch] of fresh.matchAll(/"note ([\d:+]+)"/g))
          for (const body of batch.split('+')) {
            delivered++;
            seen.add(body);
          }
      }
      return seen.size;
    }
    const reach = (share) =>
      expect.poll(progress, PATIENCE).toBeGreaterThanOrEqual(MESSAGES * share);
    async function replace(index) {
      await all[index].kill();
      all.push(await startCli(args, { cwd }));
    }

    await reach(0.1);
    await replace(0);
    await reach(0.25);
    relay.cut();
    await reach(0.4);
    await replace(1);
    await reach(0.55);
    relay.down();
    await all.at(-1).waitFor('refused until it is back');
    await all[2].kill();
    relay.up();
    all.push(await startCli(args, { cwd }));
    await reach(1);
    await Promise.all(all.map((replica) => replica.kill('SIGTERM')));

    expect(progress()).toBe(MESSAGES);
    const repeats = delivered - MESSAGES;
    const seconds = Math.round((Date.now() - began) / 1000);
    process.stdout.write(
      `${name}: ${MESSAGES} messages, none lost, ${repeats} repeated, in ${seconds} s\n`,
    );
    // Without de-duplication there would be at least this many.
    expect(repeats).toBeLessThan(MESSAGES / DUPLICATED / 2);
  },
);
