import { defineComponent } from '../../core/definitions.js';
import { brokerConsumer, brokerPoller } from '../../support/messaging/consumer.js';
import { kafkaOptions } from './options.js';
import { kafkaProducer } from './producer.js';
import { kafkaSources } from './source.js';

export const kafka = defineComponent({
  name: 'kafka',
  summary: 'Reads and writes the records of Apache Kafka topics.',
  example: `- from:
    uri: kafka:orders?brokers=localhost:9092&groupId=billing
    steps:
      - to: kafka:invoices?brokers=localhost:9092`,
  path: 'topic',
  remote: true,
  options: kafkaOptions,
  producer: kafkaProducer,

  async consumer(options, endpoint) {
    const sourceFor = await kafkaSources(options, endpoint);
    const sources = Array.from({ length: options.consumersCount }, (_, index) => sourceFor(index));
    return brokerConsumer(sources, options, endpoint);
  },

  async poller(options, endpoint) {
    const sourceFor = await kafkaSources(options, endpoint);
    return brokerPoller(sourceFor(0), options, endpoint);
  },
});
