import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startCli } from '../../support/cli.js';
import { temporaryFolder } from '../../support/routes.js';
import { startRelay } from '../support/servers.js';
import { BROKERS } from './cases.js';
import { failOn, from, note, start, unique } from './support.js';

const BODIES = Array.from({ length: 40 }, (_, index) => `m${index}`);
const SLOWLY = { delay: { constant: 10, asyncDelayed: false } };

describe.each(BROKERS)('$name keeps the promises of delivery', (broker) => {
  const names = [];
  let server;
  beforeAll(async () => (server = await broker.server()));
  afterAll(async () => {
    for (const name of names) await broker.remove?.(server.port, name);
  });

  async function prepare() {
    const name = unique();
    names.push(name);
    const relay = await startRelay(
      server.behindRelay?.port ?? server.port,
      server.behindRelay?.advertised,
    );
    onTestFinished(relay.close);
    const sender = await start([]);
    async function sendAll(bodies, port = server.port) {
      for (const body of bodies)
        await sender.ask(broker.writing(port, name), body, broker.headers?.(name, body));
    }
    const [reading, relayed] = [server, relay].map(({ port }) => broker.reading(port, name));
    return { name, relay, sender, sendAll, reading, relayed };
  }

  test.skipIf(broker.storesNothing)('kill -9 in mid-stream loses nothing', async () => {
    const { sendAll, reading } = await prepare();
    const hang = { delay: { constant: 600_000, asyncDelayed: false } };
    const stuck = { filter: { simple: "${bodyAs(String)} == 'm20'", steps: [hang] } };
    const cwd = temporaryFolder({ 'route.yaml': JSON.stringify([from(reading, stuck, note())]) });
    const killed = await startCli(['route.yaml'], { cwd });
    await killed.waitFor(/ reads from /);
    await sendAll(BODIES);
    await killed.waitFor(/got m19/);
    await killed.kill();
    const { got } = await start([from(reading, note())]);
    await expect.poll(got).toEqual(expect.arrayContaining(BODIES.slice(20)));
  });

  test.skipIf(broker.storesNothing)('cut connections lose nothing', async () => {
    const { relay, sendAll, relayed } = await prepare();
    const { got } = await start([from(relayed, SLOWLY, note())]);
    const sending = sendAll(BODIES, relay.port);
    await expect.poll(() => got().length).toBeGreaterThan(4);
    relay.cut();
    await sending;
    await expect.poll(() => new Set(got())).toEqual(new Set(BODIES));
  });

  test.skipIf(broker.storesNothing)('a stop neither loses nor repeats', async () => {
    const { sendAll, reading } = await prepare();
    const first = await start([from(reading, SLOWLY, note())]);
    const sending = sendAll(BODIES);
    await expect.poll(() => first.got().length).toBeGreaterThan(4);
    await Promise.all([first.stop(), sending]);
    const second = await start([from(reading, note())]);
    await expect.poll(() => [...first.got(), ...second.got()].sort()).toEqual(BODIES.toSorted());
  });

  test('a server that is down at start gets one log line, and intake begins by itself', async () => {
    const { relay, sendAll, relayed } = await prepare();
    relay.down();
    const { got, messages } = await start([from(relayed, note())], { readers: 0 });
    await expect.poll(() => messages(/Cannot read from/)).not.toEqual([]);
    relay.up();
    await expect.poll(() => messages(/reads from .* again/)).toHaveLength(1);
    await sendAll(['hello']);
    await expect.poll(got).toEqual(['hello']);
    const lines = messages(/Cannot read from .*127.0.0.1.* keeps trying/);
    expect(lines).toEqual([...new Set(lines)]);
  });

  test('a message that always fails neither spins nor vanishes', async () => {
    const { name, sendAll, reading } = await prepare();
    const running = await start([from(reading, note(), failOn('bad'))]);
    await sendAll(['bad', 'good']);
    await expect.poll(running.got).toContain('good');
    await broker.findFailed(running, server.port, name);
    expect(running.got().length).toBeLessThan(8);
  });

  test('can be polled', async () => {
    const { sendAll, reading } = await prepare();
    const poll = from('direct:poll', { poll: { uri: reading, timeout: 100 } });
    const { ask, messages } = await start([poll]);
    expect(await ask('direct:poll')).toBe(null);
    await expect.poll(() => messages(/ reads from /)).toHaveLength(1);
    await sendAll(['one', 'two']);
    for (const body of ['one', 'two']) await expect.poll(() => ask('direct:poll')).toBe(body);
  });
});

test('a message waits while the broker that it goes to is down', async () => {
  const [kafka, jms] = BROKERS;
  const [source, target, name] = [await kafka.server(), await jms.server(), unique()];
  const relay = await startRelay(target.port);
  onTestFinished(relay.close);
  relay.down();
  const { ask, got, messages } = await start(
    [
      from(kafka.reading(source.port, name), note('in'), { to: jms.writing(relay.port, name) }),
      from(jms.reading(target.port, name), note()),
    ],
    { properties: { 'camelts.limits.brokerWait': '0' } },
  );
  await ask(kafka.writing(source.port, name), 'kept');
  await expect.poll(() => got().length).toBeGreaterThan(1);
  relay.up();
  await expect.poll(got).toContain('kept');
  expect(messages(/^Cannot send to .* Each send tries again/)).toHaveLength(1);
});
