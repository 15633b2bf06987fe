import * as z from 'zod';
import { commaList, flag, secret, text } from '../../core/options.js';
import { words } from '../../core/words.js';
import { consumerOptions } from '../../support/polling/options.js';
import { TLS_CHOICE } from '../../support/tls/choice.js';

const qos = (): z.ZodNumber => z.int().min(0).max(2);

const meta = {
  tuning: words(`lazyStartProducer automaticReconnect maxReconnectDelay maxInflight persistence
    filePersistenceDirectory executorServiceTimeout manualAcksEnabled`),
};

const common = {
  topic: z.string().min(1).describe('The topic. That of a consumer may hold + and #.'),
  brokerUrl: z
    .string()
    .default('tcp://localhost:1883')
    .describe('The broker, by tcp://, ssl://, ws:// or wss://.'),
  serverURIs: commaList().optional().describe('Several brokers, to try in turn.'),
  clientId: text('The name of the session. Else a random one.'),
  userName: text('The user.'),
  password: secret().optional().describe("That user's password."),
  qos: qos().default(2).describe('The quality of service. A consumer subscribes with 1 at most.'),
  retained: flag(false, 'The broker keeps the message for later subscribers.'),
  connectionTimeout: z.int().min(1).default(30).describe('Seconds to wait for a connection.'),
  keepAliveInterval: z.int().min(0).default(60).describe('Seconds between signs of life.'),
  willTopic: text('Where the broker announces that this client was lost.'),
  willPayload: text('What it announces.'),
  willQos: qos().default(1).describe('With which quality of service.'),
  willRetained: flag(false, 'Whether it keeps the announcement.'),
  httpsHostnameVerificationEnabled: flag(true, "Checks the name in the broker's certificate."),
  ...TLS_CHOICE,
  ...consumerOptions,
};

const CLEAN =
  'Starts afresh. If false, and with a clientId, messages wait for a consumer that is away.';

export const mqtt3Options = z
  .object({
    ...common,
    cleanSession: flag(true, CLEAN),
    mqttVersion: z.int().min(0).max(4).default(0).describe('3 is MQTT 3.1; else it is 3.1.1.'),
  })
  .meta(meta);

export const mqtt5Options = z
  .object({
    ...common,
    cleanStart: flag(true, CLEAN),
    sessionExpiryInterval: z
      .int()
      .default(-1)
      .describe('Seconds for which they wait; -1 is always.'),
    receiveMaximum: z.int().min(1).max(65_535).optional().describe('How many may be unfinished.'),
  })
  .meta(meta);

export type MqttOptions = z.output<z.ZodObject<typeof common>>;
