import { Redis } from 'ioredis';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { replicaSuite } from '../../state/replica-suite.js';
import { sharedStoreSuite, storeSuite } from '../../state/store-suite.js';
import { aggregate, note, openStore, start } from '../../state/support.js';
import { startRelay } from '../support/servers.js';
import { startPostgres, startRedis } from '../support/stores.js';

async function markNewer(server, location) {
  const { searchParams } = new URL(location);
  if (server.query)
    return server.query(`update ${searchParams.get('schema')}.format set version = 2`);
  const client = new Redis(server.port, '127.0.0.1');
  await client.set(`${searchParams.get('prefix')}:format`, 2).finally(() => client.disconnect());
}

describe.each([
  ['PostgreSQL', startPostgres],
  ['Redis', startRedis],
])('%s', (_, startServer) => {
  let server;
  beforeAll(async () => void (server = await startServer()));
  const locate = () => server.locate();

  async function behindRelay() {
    const relay = await startRelay(server.port);
    onTestFinished(relay.close);
    return { relay, state: server.locate(relay.port) };
  }

  storeSuite(locate);
  sharedStoreSuite(locate);
  replicaSuite(locate);

  test('messages are refused while the store is down, and taken when it is back', async () => {
    const { relay, state } = await behindRelay();
    const steps = [
      { idempotentConsumer: { simple: '${body}', steps: [aggregate({ completionSize: 2 })] } },
    ];
    const { feed, got, said } = await start(steps, { state });
    await feed('a1');
    relay.down();
    await expect(feed('a2')).rejects.toThrow(/The state store .* failed/);
    await expect(feed('a2')).rejects.toThrow(/The state store .* failed/);
    relay.up();
    await feed('a1', 'a2');
    await expect.poll(got).toEqual(['a1+a2 size']);
    expect([said(/refused until/).length, said(/is back\.$/).length]).toEqual([1, 2]);
  });

  test('a leader that is cut off stops before another starts', async () => {
    const { relay, state } = await behindRelay();
    const from = 'master:jobs:timer:tick?period=20&delay=0';
    const first = await start([note('tick')], { state, from });
    const second = await start([note('tick')], {
      state: state.replace(relay.port, server.port),
      from,
    });
    await expect.poll(first.got).toContain('tick');
    relay.down();
    await expect.poll(second.got).toContain('tick');
    expect(first.said(/no longer leads/)).toHaveLength(1);
  });

  test('a store that is away or newer is refused at start, with no password shown', async () => {
    const { relay, state } = await behindRelay();
    relay.down();
    const url = Object.assign(new URL(state), { password: 'hunter2' });
    await expect(openStore(url.href)).rejects.toThrow(/^Cannot use the state store (?!.*hunter2)/);
    const location = locate();
    await openStore(location);
    await markNewer(server, location);
    await expect(openStore(location)).rejects.toThrow('written by a newer camelts');
  });

  test.runIf(startServer === startRedis)("Camel's Redis repository needs no --state", async () => {
    const type = 'org.apache.camel.component.redis.processor.aggregate.RedisAggregationRepository';
    const beans = [
      {
        name: 'kept',
        type,
        properties: { endpoint: `127.0.0.1:${server.port}`, mapName: 'orders' },
      },
    ];
    const steps = [aggregate({ completionSize: 2, aggregationRepository: 'kept' })];
    const first = await start(steps, { beans });
    await first.feed('a1');
    await first.stop();
    const second = await start(steps, { beans });
    await second.feed('a2');
    await expect.poll(second.got).toEqual(['a1+a2 size']);
  });
});
