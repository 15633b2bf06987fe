import type * as z from 'zod';
import { type ComponentDefinition, defineComponent } from '../../core/definitions.js';
import { brokerConsumer, brokerPoller } from '../../support/messaging/consumer.js';
import { wantsReply } from '../../support/messaging/options.js';
import { olderRabbitOptions, type RabbitOptions, rabbitOptions } from './options.js';
import { type Dialect, rabbitProducer } from './producer.js';
import { rabbitSource } from './source.js';

function component<Schema extends typeof rabbitOptions | typeof olderRabbitOptions>(
  name: string,
  schema: Schema,
  dialect: Dialect,
  adapt: (options: z.output<Schema>) => RabbitOptions,
): ComponentDefinition<Schema> {
  return defineComponent({
    name,
    summary: 'Reads the queues of RabbitMQ, and sends to its exchanges.',
    example: `- from:
    uri: ${name}:shop?queues=orders&routingKey=order
    steps:
      - to: ${name}:billing?routingKey=invoice`,
    path: 'exchangeName',
    remote: true,
    options: schema,
    producer: (options, endpoint) =>
      rabbitProducer(adapt(options), endpoint, dialect, wantsReply(options)),

    async consumer(options, endpoint) {
      const source = await rabbitSource(adapt(options), endpoint, dialect.prefix);
      return brokerConsumer([source], options, endpoint);
    },

    async poller(options, endpoint) {
      const source = await rabbitSource(adapt(options), endpoint, dialect.prefix);
      return brokerPoller(source, options, endpoint);
    },
  });
}

export const springRabbitmq = component(
  'spring-rabbitmq',
  rabbitOptions,
  { prefix: 'CamelSpringRabbitmq', keyHeader: 'CamelSpringRabbitmqRoutingOverrideKey' },
  (options) => options,
);

export const rabbitmq = component(
  'rabbitmq',
  olderRabbitOptions,
  { prefix: 'CamelRabbitmq', keyHeader: 'CamelRabbitmqRoutingKey' },
  ({ declare, durable, autoDelete, ...options }) => {
    const [, server, exchangeName = options.exchangeName] =
      /^([^/]+)\/(.*)$/s.exec(options.exchangeName) ?? [];
    const lifetime = ['exchange', 'queue'].flatMap((part): [string, string][] => [
      [`${part}.durable`, `${durable}`],
      [`${part}.autoDelete`, `${autoDelete}`],
    ]);
    return {
      ...options,
      exchangeName,
      ...(server && { addresses: [server] }),
      autoDeclare: declare,
      autoDeclareProducer: declare,
      args: { ...Object.fromEntries(lifetime), ...options.args },
    };
  },
);
