import * as nats from '@nats-io/transport-node';
import { jetstreamManager } from '@nats-io/jetstream';
import amqp from 'amqplib';
import mqtt from 'mqtt';
import { expect } from 'vitest';
import { readFolder } from '../../support/routes.js';
import { artemisPort, mosquittoPort, natsPort, rabbitPort, redisPort } from '../support/brokers.js';
import { startKafka } from '../support/kafka.js';
import { from, note, start } from './support.js';

/*
 * Each broker, as the shared suite needs it. `server()` gives {port, behindRelay?}; `reading` and
 * `writing` give URIs; `findFailed` checks where a failing message went; `remove` cleans up.
 */

const onPort = (find) => async () => ({ port: await find() });

const bodiesAt = async (uri) => (await start([from(uri, note())])).got;

const inFailedFile = ({ folder }) =>
  expect
    .poll(() => Object.values(readFolder(`${folder}/.camelts/failed`)).join())
    .toMatch(/"body":"bad"/);

export async function removeFromRabbit(port, name) {
  const connection = await amqp.connect(`amqp://127.0.0.1:${port}`);
  const channel = await connection.createChannel();
  for (const suffix of ['', '.failed', '.dead']) {
    await channel.deleteQueue(name + suffix);
    await channel.deleteExchange(name + suffix);
  }
  await connection.close();
}

const paho = (scheme, keepsSession) => ({
  name: scheme,
  server: onPort(mosquittoPort),
  reading: (port, name) =>
    `${scheme}:${name}?brokerUrl=tcp://127.0.0.1:${port}&clientId=${name}&${keepsSession}`,
  writing: (port, name) => `${scheme}:${name}?brokerUrl=tcp://127.0.0.1:${port}`,
  findFailed: inFailedFile,
  remove: async (port, clientId) =>
    (await mqtt.connectAsync({ host: '127.0.0.1', port, clientId })).endAsync(),
});

const stream = (port, name) =>
  `nats:${name}?servers=127.0.0.1:${port}&jetstreamEnabled=true&jetstreamName=${name}`;
const plainNats = (port, name) => `nats:${name}?servers=127.0.0.1:${port}&exchangePattern=InOnly`;
const queue = (port, name) => `jms:${name}?brokerUrl=amqp://127.0.0.1:${port}&disableReplyTo=true`;
const rabbit = (port, name) =>
  `spring-rabbitmq:${name}?addresses=127.0.0.1:${port}&queues=${name}&retryDelay=20&disableReplyTo=true`;

export const BROKERS = [
  {
    name: 'kafka',
    server: startKafka,
    reading: (port, name) =>
      `kafka:${name}?brokers=127.0.0.1:${port}&groupId=${name}&groupInstanceId=one&autoCommitIntervalMs=20`,
    writing: (port, name) =>
      `kafka:${name}?brokers=127.0.0.1:${port}&partitionKey=0&maxBlockMs=2000`,
    findFailed: ({ messages }, port, name) =>
      expect.poll(() => messages(new RegExp(`${name}-0 at offset 0`))).toHaveLength(1),
  },
  {
    name: 'jms',
    server: onPort(artemisPort),
    reading: queue,
    writing: queue,
    findFailed: async (_, port, name) =>
      expect.poll(await bodiesAt(queue(port, `DLA::DLQ.${name}`))).toEqual(['bad']),
  },
  {
    name: 'spring-rabbitmq',
    server: onPort(rabbitPort),
    reading: rabbit,
    writing: rabbit,
    findFailed: async (_, port, name) =>
      expect.poll(await bodiesAt(rabbit(port, `${name}.failed`))).toEqual(['bad']),
    remove: removeFromRabbit,
  },
  paho('paho', 'cleanSession=false'),
  paho('paho-mqtt5', 'cleanStart=false'),
  {
    name: 'jetstream',
    server: onPort(natsPort),
    reading: (port, name) =>
      `${stream(port, name)}&durableName=route&ackWait=1000&nackWait=50&maxDeliver=6`,
    writing: stream,
    findFailed: ({ messages }) =>
      expect.poll(() => messages(/Message 1 failed.*stays in the stream/)).toHaveLength(1),
    async remove(port, name) {
      const connection = await nats.connect({ servers: `127.0.0.1:${port}` });
      await (await jetstreamManager(connection)).streams.delete(name).catch(() => {});
      await connection.close();
    },
  },
  {
    name: 'nats',
    storesNothing: true,
    server: onPort(natsPort),
    reading: plainNats,
    writing: plainNats,
    findFailed: inFailedFile,
  },
  {
    name: 'spring-redis',
    storesNothing: true,
    server: onPort(redisPort),
    reading: (port, name) => `spring-redis:127.0.0.1:${port}?command=SUBSCRIBE&channels=${name}`,
    writing: (port) => `spring-redis:127.0.0.1:${port}?command=PUBLISH`,
    headers: (name, body) => ({ 'CamelRedis.Channel': name, 'CamelRedis.Message': body }),
    findFailed: inFailedFile,
  },
];
