import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';
import { Producer, stringSerializers } from '@platformatic/kafka';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { javaOptions, KAFKA_USER, startKafka } from '../support/kafka.js';
import { failOn, from, note, start, unique } from './support.js';

let server;
beforeAll(async () => (server = await startKafka()));

const uri = (topic, query = '') => `kafka:${topic}?brokers=${server.brokers}${query}`;
const reading = (topic, query = '') =>
  uri(topic, `&groupId=${topic}&autoOffsetReset=earliest&heartbeatIntervalMs=200${query}`);
const ordered = (topic) => uri(topic, '&partitionKey=0');

describe('kafka', () => {
  test('carries keys, headers, timestamps and tombstones, but no Camel headers', async () => {
    const topic = unique();
    const shown =
      '${body}|${header.CamelKafkaKey}|${header.CamelKafkaPartition}|${header.CamelKafkaOffset}|${header.CamelKafkaTimestamp}|${header.colour}|${header.CamelFileName}';
    const { ask, send, got } = await start([from(reading(topic), note(shown))]);
    const headers = { CamelKafkaKey: 'abc', CamelKafkaOverrideTimestamp: 1700000000000 };
    const sent = await send(uri(topic, '&recordMetadata=true'), 'é', {
      ...headers,
      colour: 'red',
      CamelFileName: 'x',
    });
    // Java's client puts this key on the same partition.
    expect(`${sent.headers.get('CamelKafkaRecordMeta')}`).toBe(`${topic}-1@0`);
    await ask(uri('other'), null, { ...headers, CamelKafkaOverrideTopic: topic });
    await expect.poll(got).toEqual(['é|abc|1|0|1700000000000|red|', '|abc|1|1|1700000000000||']);
  });

  test('goes on from its commit after a restart', async () => {
    const topic = unique();
    const first = await start([from(reading(topic), note())]);
    await first.ask(ordered(topic), ['a', 'b']);
    await expect.poll(first.got).toEqual(['a', 'b']);
    await first.stop();
    const second = await start([from(reading(topic), note())]);
    await second.ask(ordered(topic), 'c');
    await expect.poll(second.got).toEqual(['c']);
  });

  test('commits by hand only what the route commits', async () => {
    const topic = unique();
    const manual = reading(topic, '&allowManualCommit=true&autoCommitEnable=false');
    const commit = { script: { simple: '${header.CamelKafkaManualCommit.commit()}' } };
    const first = await start([
      from(manual, { filter: { simple: "${body} == 'a'", steps: [commit] } }, note()),
    ]);
    await first.ask(ordered(topic), ['a', 'b']);
    await expect.poll(first.got).toEqual(['a', 'b']);
    await first.stop();
    await expect.poll((await start([from(manual, note())])).got).toEqual(['b']);
  });

  test('routes batches by size and by time', async () => {
    const topic = unique();
    await (await start([])).ask(uri(topic, '&partitionKey=0&compressionCodec=gzip'), [...'abcde']);
    const batches = reading(topic, '&batching=true&maxPollRecords=3&pollTimeoutMs=200');
    const { got } = await start([from(batches, note('${body.size()} ${body[0].message.body}'))]);
    await expect.poll(got).toEqual(['3 a', '2 d']);
  });

  test('names a failed record and goes on, or with breakOnFirstError holds it', async () => {
    const [skips, holds] = [unique(), unique()];
    const { ask, got, messages } = await start([
      from(reading(skips), failOn('bad'), note('skips ${body}')),
      from(reading(holds, '&breakOnFirstError=true'), note('holds ${body}'), failOn('bad')),
    ]);
    for (const topic of [skips, holds]) await ask(ordered(topic), ['bad', 'good']);
    await expect.poll(got).toContain('skips good');
    await expect.poll(() => messages(/got holds bad/).length).toBeGreaterThan(2);
    expect(got()).not.toContain('holds good');
    expect(messages(/Going on/)).toEqual([expect.stringContaining(`${skips}-0 at offset 0`)]);
  });

  test('shares a group between members that read different topics', async () => {
    const [a, b] = [unique(), unique()];
    const group = `&groupId=${a}&autoOffsetReset=earliest&heartbeatIntervalMs=200`;
    const { ask, got } = await start(
      [from(uri(a, `${group}&consumersCount=2`), note()), from(uri(b, group), note())],
      { readers: 3 },
    );
    for (const topic of [a, b])
      for (const partition of [0, 1])
        await ask(uri(topic, `&partitionKey=${partition}`), `${topic}${partition}`);
    await expect.poll(() => new Set(got())).toEqual(new Set([`${a}0`, `${a}1`, `${b}0`, `${b}1`]));
  });

  test('reads topics by pattern, and skips aborted transactions', async () => {
    const topic = unique();
    await (await start([])).ask(ordered(`${topic}.eu`), 'plain');
    const producer = new Producer({
      clientId: 'test',
      bootstrapBrokers: [server.brokers],
      serializers: stringSerializers,
      idempotent: true,
      retryDelay: 100,
    });
    onTestFinished(() => producer.close());
    for (const value of ['abort', 'commit', 'abort', 'commit']) {
      const transaction = await producer.beginTransaction();
      await transaction.send({ messages: [{ topic: `${topic}.eu`, partition: 0, value }] });
      await transaction[value]();
    }
    const pattern = reading(`${topic}.*`, '&topicIsPattern=true&isolationLevel=read_committed');
    await expect
      .poll((await start([from(pattern, note())])).got)
      .toEqual(['plain', 'commit', 'commit']);
  });

  test("reads every codec of Java's producer, and writes what the broker can read", async () => {
    const topic = unique();
    const writer = path.join(import.meta.dirname, '../support/KafkaWriter.java');
    await promisify(execFile)('java', [...javaOptions(), writer, server.brokers, topic]);
    const shown = note('${header.CamelKafkaKey} ${body.length()}');
    const { ask, got } = await start([from(reading(topic), shown)]);
    const own = ['gzip', 'snappy', 'lz4'];
    for (const codec of own)
      await ask(`${ordered(topic)}&key=${codec}&compressionCodec=${codec}`, 'x'.repeat(300_000));
    await expect.poll(got).toEqual([...own, 'zstd', ...own].map((codec) => `${codec} 300000`));
  });

  test('fails a bad record alone', async () => {
    const topic = unique();
    const { send } = await start([]);
    const sends = [0, 7, 1].map((CamelKafkaPartitionKey) =>
      send(uri(topic), 'x', { CamelKafkaPartitionKey }),
    );
    const large = send(uri(topic, '&maxRequestSize=9000000'), 'x'.repeat(2_000_000));
    expect((await Promise.all([...sends, large])).map(({ exception }) => exception?.name)).toEqual([
      undefined,
      'org.apache.kafka.common.KafkaException',
      undefined,
      'org.apache.kafka.common.errors.RecordTooLargeException',
    ]);
  });

  test('signs in over TLS, and shows no password when it is refused', async () => {
    const topic = unique();
    const { username, password } = KAFKA_USER;
    const secure = `kafka:${topic}?brokers=${server.secureBrokers}&sslTruststoreLocation=${server.certificate}&autoOffsetReset=earliest`;
    const jaas = (secret) =>
      `${secure}&securityProtocol=SASL_SSL&saslMechanism=PLAIN&saslJaasConfig=RAW(x.PlainLoginModule required username="${username}" password="${secret}";)`;
    const { ask, got, messages, logs } = await start(
      [from(jaas(password), note()), from(jaas('wr0ng-secret'), note())],
      { readers: 1 },
    );
    await ask(
      `${secure}&saslAuthType=SCRAM_SHA_256&saslUsername=${username}&saslPassword=${password}`,
      'hello',
    );
    await expect.poll(got).toEqual(['hello']);
    await expect.poll(() => messages(/Cannot read from.*authentication/i)).toHaveLength(1);
    expect(JSON.stringify(logs)).not.toMatch(/wr0ng-secret|k4fka/);
  });
});
