import { type ComponentDefinition, defineComponent } from '../../core/definitions.js';
import { brokerConsumer, brokerPoller } from '../../support/messaging/consumer.js';
import { jmsEndpoint } from './endpoint.js';
import { jmsOptions } from './options.js';
import { jmsProducer } from './producer.js';
import { jmsSource } from './source.js';

/** Camel's JMS components differ in their Java clients. Here they all speak AMQP 1.0. */
export const jmsComponent = (name: string): ComponentDefinition =>
  defineComponent({
    name,
    summary: 'Uses the queues and topics of a JMS broker, such as Artemis, over AMQP 1.0.',
    example: `- from:
    uri: ${name}:queue:orders?brokerUrl=amqp://localhost:5672
    steps:
      - to: ${name}:topic:news?brokerUrl=amqp://localhost:5672`,
    path: 'destinationType:destinationName',
    remote: true,
    options: jmsOptions,
    producer: jmsProducer,

    async consumer(options, endpoint) {
      const jms = await jmsEndpoint(options, endpoint);
      return brokerConsumer([jmsSource(jms, 'consumer', endpoint)], jms.options, endpoint);
    },

    async poller(options, endpoint) {
      const jms = await jmsEndpoint(options, endpoint);
      return brokerPoller(jmsSource(jms, 'poller', endpoint), jms.options, endpoint);
    },
  });
