import type { IPublishPacket, MqttClient } from 'mqtt';
import type { EndpointContext } from '../../core/context.js';
import { failedFile } from '../../support/messaging/failed-file.js';
import { brokerBacklog } from '../../support/messaging/settings.js';
import type { Received, Source } from '../../support/messaging/source.js';
import type { Broker } from './broker.js';
import type { MqttOptions } from './options.js';

const PUBACK = 0x40;
/** Told of a failure, the client goes on to the next packet without acknowledging this one. */
const NOT_YET = new Error('The route has not completed.');

export function mqttSource(
  options: MqttOptions,
  broker: Broker,
  isClean: boolean,
  endpoint: EndpointContext,
): Source {
  const keep = failedFile(endpoint);
  const mostWaiting = endpoint.setting(brokerBacklog);

  function received(client: MqttClient, packet: IPublishPacket): Received {
    const { topic, qos, messageId = 0, properties } = packet;
    const payload = packet.payload as Buffer;
    const acknowledge = (): undefined => {
      if (qos === 1 && client.connected)
        client.stream.write(Buffer.of(PUBACK, 2, messageId >> 8, messageId & 0xff));
    };
    return {
      acknowledge,
      fill(exchange) {
        exchange.body = payload;
        exchange.headers.set('CamelMqttTopic', topic);
        exchange.headers.set('CamelMqttQoS', qos);
        if (properties) exchange.headers.set('CamelPahoMqtt5MsgProperties', { ...properties });
      },
      failed: (failure) => keep({ topic, payload }, failure).then(acknowledge),
    };
  }

  return {
    subject: `${options.topic} on ${broker.subject}`,
    spreads: options.topic.startsWith('$share/') && options.clientId === undefined,
    concurrency: 1,
    atMostOnce: isClean || options.qos === 0,
    async open(link, inbox) {
      const client = await broker.connect(link, (opening) => {
        opening.handleMessage = (packet, goOn) => {
          inbox.deliver(received(opening, packet));
          const next = (): void => goOn(packet.qos === 1 ? NOT_YET : undefined);
          if (inbox.backlog < mostWaiting) next();
          else void inbox.emptied().then(next);
        };
      });
      // With 2, the client would take charge of a message before the route has seen it.
      await link.guard(client.subscribeAsync(options.topic, { qos: options.qos > 0 ? 1 : 0 }));
    },
  };
}
