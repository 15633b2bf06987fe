import amqp from 'amqplib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { artemisPort, mosquittoPort, natsPort, rabbitPort, redisPort } from '../support/brokers.js';
import { startKafka } from '../support/kafka.js';
import { removeFromRabbit } from './cases.js';
import { failOn, from, note, setBody, start, unique } from './support.js';

async function rabbitName() {
  const [port, name] = [await rabbitPort(), unique()];
  onTestFinished(() => removeFromRabbit(port, name));
  const properties = { 'spring.rabbitmq.host': '127.0.0.1', 'spring.rabbitmq.port': `${port}` };
  return { port, name, properties };
}

describe('rabbitmq', () => {
  test('routes by key, and replies', async () => {
    const { name, properties } = await rabbitName();
    const reply = setBody('${body} ${header.CamelSpringRabbitmqRoutingKey} ${header.n}');
    const { ask, send } = await start(
      [from(`spring-rabbitmq:${name}?exchangeType=topic&routingKey=eu.*`, reply)],
      { properties },
    );
    const headers = { n: 4, CamelSpringRabbitmqRoutingOverrideKey: 'eu.de' };
    const missing = send(`spring-rabbitmq:${name}-missing`, 'x');
    expect(await ask(`spring-rabbitmq:${name}`, 'hi', headers)).toBe('hi eu.de 4');
    expect((await missing).exception.message).toMatch(/NOT_FOUND/);
  });

  test('declares with arguments, and rejects to dead letters', async () => {
    const { name, properties } = await rabbitName();
    const dead = `deadLetterExchange=${name}.dead&deadLetterQueue=${name}.dead`;
    const { ask, got } = await start(
      [
        from(
          `spring-rabbitmq:${name}?queues=${name}&${dead}&maximumRetryAttempts=2&retryDelay=1&arg.queue.x-message-ttl=60000`,
          note(),
          failOn('bad'),
        ),
        from(`spring-rabbitmq:default?queues=${name}.dead`, note('${header.x-first-death-reason}')),
      ],
      { properties },
    );
    await ask(`spring-rabbitmq:${name}?exchangePattern=InOnly`, 'bad');
    await expect.poll(got).toEqual(['bad', 'bad', 'rejected']);
  });

  test('leaves with the broker what a slow route is not ready for', async () => {
    const { port, name, properties } = await rabbitName();
    const uri = `spring-rabbitmq:${name}?queues=${name}&prefetchCount=3&disableReplyTo=true`;
    const hang = { delay: { constant: 600_000, asyncDelayed: false } };
    const { ask } = await start([from(uri, hang)], { properties });
    for (const body of '0123456789') await ask(uri, body);
    const connection = await amqp.connect(`amqp://127.0.0.1:${port}`);
    onTestFinished(() => connection.close());
    const channel = await connection.createChannel();
    await expect.poll(async () => (await channel.checkQueue(name)).messageCount).toBe(7);
  });

  test("takes Camel 3's URIs", async () => {
    const { port, name } = await rabbitName();
    const uri = `rabbitmq://127.0.0.1:${port}/${name}?queue=${name}&routingKey=k&autoDelete=false`;
    await (await start([])).ask(`${uri}&exchangePattern=InOnly`, 'early');
    const { got } = await start([from(uri, note('${body} ${header.CamelRabbitmqRoutingKey}'))]);
    await expect.poll(got).toEqual(['early k']);
  });
});

test('mqtt has wildcards, and refuses to publish to one', async () => {
  const [name, broker] = [unique(), `brokerUrl=tcp://127.0.0.1:${await mosquittoPort()}`];
  const { ask, got } = await start([
    from(`paho:${name}/#?${broker}`, note('${body} ${header.CamelMqttTopic}')),
  ]);
  const to = (topic) => ask(`paho-mqtt5:x?${broker}`, '21', { CamelPahoMqtt5OverrideTopic: topic });
  await expect(to(`${name}/+`)).rejects.toThrow('no + or #');
  await to(`${name}/hall`);
  await expect.poll(got).toEqual([`21 ${name}/hall`]);
});

describe('nats', () => {
  test('replies with headers', async () => {
    const uri = `nats:${unique()}?servers=127.0.0.1:${await natsPort()}&queueName=q`;
    const { ask } = await start([from(uri, setBody('${body} ${header.a} ${header.CamelX}'))]);
    expect(await ask(uri, 'hi', { a: 'b\r\nc', CamelX: 1 })).toBe('hi b c ');
  });

  test('puts aside what a slow route has no room for', async () => {
    const uri = `nats:${unique()}?servers=127.0.0.1:${await natsPort()}&exchangePattern=InOnly`;
    const { ask, messages } = await start(
      [from(uri, { delay: { constant: 300, asyncDelayed: false } })],
      { properties: { 'camelts.limits.brokerBacklog': '1' } },
    );
    await Promise.all([...'abcd'].map((body) => ask(uri, body)));
    await expect.poll(() => messages(/aside/)).not.toEqual([]);
  });
});

test('redis runs commands from headers', async () => {
  const [Key, uri] = [unique(), `spring-redis:127.0.0.1:${await redisPort()}`];
  const { ask } = await start([]);
  const run = (Command, more = {}) => {
    const named = Object.entries({ Command, Key, Keys: [Key], ...more });
    const headers = named.map(([name, value]) => [`CamelRedis.${name}`, value]);
    return ask(uri, 'body', Object.fromEntries(headers));
  };
  expect([await run('SET', { Value: 41 }), await run('INCR'), await run('EXISTS')]).toEqual([
    'body',
    '42',
    'true',
  ]);
  await expect(run('LPOP')).rejects.toThrow('WRONGTYPE');
  await expect(run('HGET')).rejects.toThrow('needs the header CamelRedis.Field');
  await run('DEL');
  await run('HMSET', { Values: { a: 1 } });
  expect(await run('HGETALL')).toBe('{a=1}');
  await run('DEL');
  await run('ZADD', { Score: 2, Value: 'v' });
  expect(await run('ZRANGE', { Start: 0, End: -1, WithScore: true })).toBe(
    '[{value=v, score=2.0}]',
  );
  await run('DEL');
  const waiting = run('BLPOP', { Timeout: 30 });
  await run('RPUSH', { Value: 'job' });
  expect(await waiting).toBe('job');
});

describe('built-in Kamelets', () => {
  const systems = {
    'kafka-not-secured': async (name) =>
      `topic=${name}&bootstrapServers=${(await startKafka()).brokers}`,
    'jms-amqp-10': async (name) =>
      `destinationName=${name}&remoteURI=amqp://127.0.0.1:${await artemisPort()}`,
    'spring-rabbitmq': async (name) => {
      const port = await rabbitPort();
      onTestFinished(() => removeFromRabbit(port, name));
      return `exchangeName=${name}&host=127.0.0.1&port=${port}`;
    },
    mqtt5: async (name) => `topic=${name}&brokerUrl=tcp://127.0.0.1:${await mosquittoPort()}`,
    nats: async (name) => `topic=${name}&servers=127.0.0.1:${await natsPort()}`,
    redis: async (name) => `redisHost=127.0.0.1&redisPort=${await redisPort()}&channels=${name}`,
  };

  test.each(Object.keys(systems))('%s-sink reaches its source', async (system) => {
    const name = unique();
    const query = await systems[system](name);
    const sink = `kamelet:${system}-sink?${query}${system === 'redis' ? '&command=PUBLISH' : ''}`;
    const { ask, got } = await start([
      from(`kamelet:${system}-source?${query}`, note()),
      from('direct:in', { to: sink }),
    ]);
    await ask('direct:in', 'hello', { channel: name });
    await expect.poll(got).toEqual(['hello']);
  });
});
