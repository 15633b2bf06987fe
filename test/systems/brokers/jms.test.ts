import { beforeAll, describe, expect, test } from 'vitest';
import { freePort } from '../../support/routes.js';
import { artemisPort } from '../support/brokers.js';
import { failOn, from, note, setBody, start, unique } from './support.js';

let port;
beforeAll(async () => (port = await artemisPort()));

const begin = (routes, options) =>
  start(routes, {
    properties: { 'camel.component.jms.broker-url': `amqp://127.0.0.1:${port}` },
    ...options,
  });
const ONE_WAY = 'exchangePattern=InOnly';

describe('jms', () => {
  test.each(['core', 'qpid'])("asks and answers Java's %s client", async (client) => {
    const queue = unique();
    const { ask } = await begin([from(`jms:${queue}`, setBody('${body} ${header.count}'))]);
    const java = `jms:queue:java.${client}`;
    expect(await ask(java, 'é', { count: 3 })).toBe('text é, Integer 3');
    expect(await ask(java, Buffer.alloc(300_000), { count: 2n ** 60n + 1n })).toBe(
      'bytes 300000, Long 1152921504606846977',
    );
    expect(await ask(java, { n: 1.5 })).toBe('map [n]1.5');
    expect(await ask(java, 'x', { askQueue: queue })).toBe('text from java 7, Integer 7');
  });

  test('carries headers under their own names, and never Camel ones', async () => {
    const queue = unique();
    const shown =
      '${header.a-b.c}|${header.JMSType}|${header.JMSPriority}|${header.JMSDestination}|${header.CamelFileName}';
    const { ask, got } = await begin([from(`jms:${queue}`, note(shown))]);
    const headers = { 'a-b.c': 'v', JMSType: 't', CamelFileName: 'x' };
    await ask(`jms:other?${ONE_WAY}&priority=7`, '', {
      ...headers,
      CamelJmsDestinationName: queue,
    });
    await expect.poll(got).toEqual([`v|t|7|${queue}|`]);
  });

  test('with transacted, sends only what a route that succeeded has sent', async () => {
    const [queue, out, tapped] = [unique(), unique(), unique()];
    const parts = { split: { simple: '${body}1,${body}2', steps: [{ to: `jms:${out}` }] } };
    const { ask, got } = await begin([
      from(`jms:${queue}?transacted=true`, parts, { wireTap: `jms:${tapped}` }, failOn('bad')),
      from(`jms:${out}`, note()),
      from(`jms:${tapped}`, note('tap ${body}')),
    ]);
    await ask(`jms:${queue}?${ONE_WAY}`, 'bad');
    await expect.poll(got).toEqual(Array(3).fill('tap bad'));
    expect(await ask(`jms:${queue}?${ONE_WAY}`, 'good')).toBe('good');
    await expect.poll(() => got().filter((line) => !/^tap/.test(line))).toEqual(['good1', 'good2']);
  });

  test('selects, and keeps a durable subscription while it is away', async () => {
    const topic = unique();
    const durable = from(
      `jms:topic:${topic}?clientId=${topic}&durableSubscriptionName=s&selector=RAW(amount > 10)`,
      note(),
    );
    await (await begin([durable])).stop();
    const { ask, got } = await begin([from(`jms:topic:${topic}`, note())]);
    for (const amount of [5, 50])
      await ask(`jms:topic:${topic}?${ONE_WAY}`, `${amount}`, { amount });
    await expect.poll(got).toEqual(['5', '50']);
    await expect.poll((await begin([durable])).got).toEqual(['50']);
  });

  test('gives each message of a shared subscription to one consumer', async () => {
    const topic = `jms:topic:${unique()}`;
    const shared = from(`${topic}?subscriptionShared=true&subscriptionName=${unique()}`, note());
    const { ask, got } = await begin([shared, shared]);
    for (const body of 'abcd') await ask(`${topic}?${ONE_WAY}`, body);
    await expect.poll(() => got().sort()).toEqual([...'abcd']);
  });

  test.each([
    '',
    'replyTo=NAME.r',
    'replyTo=NAME.r&replyToType=Exclusive',
    'useMessageIDAsCorrelationID=true',
  ])('matches replies to requests with "%s"', async (query) => {
    const queue = unique();
    const { ask } = await begin([
      from(`jms:${queue}?concurrentConsumers=3`, setBody('re ${body}')),
    ]);
    const asks = [...'abc'].map((body) =>
      ask(`jms:${queue}?${query.replace('NAME', queue)}`, body),
    );
    expect(await Promise.all(asks)).toEqual(['re a', 're b', 're c']);
  });

  test('times a request out, and names a bad selector', async () => {
    const bad = from(`jms:${unique()}?selector=RAW(a ==== b)`, note());
    const { send, messages } = await begin([bad], { readers: 0 });
    const { exception } = await send(`jms:${unique()}?requestTimeout=50`, 'x');
    expect(exception.name).toBe('org.apache.camel.ExchangeTimedOutException');
    await expect.poll(() => messages(/Cannot read from.*(filter|selector)/i)).toHaveLength(1);
  });

  test('sends more at once than the broker gives credit for', async () => {
    const queue = unique();
    const { ask, got } = await begin([from(`jms:${queue}`, note())]);
    await Promise.all(Array.from({ length: 1500 }, () => ask(`jms:${queue}?${ONE_WAY}`, 'x')));
    await expect.poll(() => got().length).toBe(1500);
  });

  test('autowires a pooled factory, with the first server of a list down', async () => {
    const queue = unique();
    const beans = [
      {
        name: 'artemis',
        type: 'org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory',
        properties: { brokerURL: `(tcp://127.0.0.1:${await freePort()},tcp://127.0.0.1:${port})` },
      },
      {
        name: 'pool',
        type: 'org.messaginghub.pooled.jms.JmsPoolConnectionFactory',
        properties: { connectionFactory: '#bean:artemis', maxConnections: 5 },
      },
    ];
    const { ask } = await start([{ beans }, from(`sjms:${queue}`, setBody('pong'))]);
    expect(await ask(`activemq:${queue}`, 'ping')).toBe('pong');
  });
});
