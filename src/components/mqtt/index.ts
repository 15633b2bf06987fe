import type { IClientOptions, IClientPublishOptions } from 'mqtt';
import type * as z from 'zod';
import type { EndpointContext } from '../../core/context.js';
import { type ComponentDefinition, defineComponent } from '../../core/definitions.js';
import { isPlainMap } from '../../core/java/maps.js';
import { toBytes } from '../../core/java/text.js';
import type { Processor } from '../../core/processor.js';
import { noteUnshared } from '../../state/unshared.js';
import { sharedConnection } from '../../support/messaging/connection.js';
import { brokerConsumer, brokerPoller } from '../../support/messaging/consumer.js';
import { numberHeader, takeHeader, textHeader } from '../../support/messaging/headers.js';
import type { Source } from '../../support/messaging/source.js';
import { type Broker, brokerOf } from './broker.js';
import { mqtt3Options, mqtt5Options, type MqttOptions } from './options.js';
import { mqttSource } from './source.js';

const NEVER_EXPIRES = 0xffffffff;

function producer(
  options: MqttOptions,
  broker: Broker,
  prefix: string,
  endpoint: EndpointContext,
): Processor {
  if (options.clientId !== undefined)
    noteUnshared(
      endpoint,
      'Processes that publish under one clientId cut each other off. Leave it out.',
    );
  const connection = sharedConnection(endpoint, broker.identity, {
    subject: broker.subject,
    exception: 'org.eclipse.paho.client.mqttv3.MqttException',
    open: (link) => broker.connect(link),
  });
  return async (exchange) => {
    const topic = takeHeader(exchange, `${prefix}OverrideTopic`) ?? options.topic;
    const qos = numberHeader(exchange, `${prefix}Qos`) ?? options.qos;
    // The broker answers either fault by closing the connection that other messages share.
    if (!/^[^+#\p{Cc}]+$/u.test(topic))
      throw new Error(`Cannot publish to "${topic}": a topic needs a name with no + or #.`);
    if (qos !== 0 && qos !== 1 && qos !== 2) throw new Error(`${prefix}Qos must be 0, 1 or 2.`);
    const retained = textHeader(exchange, `${prefix}Retained`)?.toLowerCase();
    const properties = exchange.headers.get(`${prefix}MsgProperties`);
    const settings: IClientPublishOptions = {
      qos,
      retain: retained === undefined ? options.retained : retained === 'true',
      ...(isPlainMap(properties) && { properties }),
    };
    const payload = toBytes(exchange.body, exchange) ?? Buffer.alloc(0);
    await connection.use((client) => client.publishAsync(topic, payload, settings));
  };
}

function component<Schema extends typeof mqtt3Options | typeof mqtt5Options>(
  name: string,
  schema: Schema,
  prefix: string,
  sessionOf: (options: z.output<Schema>) => IClientOptions,
): ComponentDefinition<Schema> {
  async function sourceOf(options: z.output<Schema>, endpoint: EndpointContext): Promise<Source> {
    const session = sessionOf(options);
    const broker = await brokerOf(options, session, endpoint);
    return mqttSource(options, broker, session.clean === true, endpoint);
  }
  return defineComponent({
    name,
    summary: `Subscribes and publishes to the topics of an MQTT ${name === 'paho' ? 3 : 5} broker.`,
    example: `- from:
    uri: ${name}:sensors/+/temperature?brokerUrl=tcp://localhost:1883
    steps:
      - to: ${name}:archive?brokerUrl=tcp://localhost:1883`,
    path: 'topic',
    remote: true,
    options: schema,
    producer: async (options, endpoint) =>
      producer(options, await brokerOf(options, sessionOf(options), endpoint), prefix, endpoint),
    consumer: async (options, endpoint) =>
      brokerConsumer([await sourceOf(options, endpoint)], options, endpoint),
    poller: async (options, endpoint) =>
      brokerPoller(await sourceOf(options, endpoint), options, endpoint),
  });
}

export const paho = component('paho', mqtt3Options, 'CamelPaho', (options) => ({
  clean: options.cleanSession,
  ...(options.mqttVersion === 3 && { protocolVersion: 3, protocolId: 'MQIsdp' }),
}));

export const pahoMqtt5 = component('paho-mqtt5', mqtt5Options, 'CamelPahoMqtt5', (options) => {
  const { cleanStart, sessionExpiryInterval: expiry, receiveMaximum = 1000 } = options;
  const sessionExpiryInterval = expiry >= 0 ? expiry : cleanStart ? 0 : NEVER_EXPIRES;
  return {
    protocolVersion: 5,
    clean: cleanStart,
    properties: { sessionExpiryInterval, receiveMaximum },
  };
});
