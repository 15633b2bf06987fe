import type { Poller } from '../../core/consumer.js';
import type { EndpointContext } from '../../core/context.js';
import { defineComponent } from '../../core/definitions.js';
import { noteUnshared } from '../../state/unshared.js';
import { sedaConsumer } from './consumer.js';
import { queueEndpoint } from './endpoint.js';
import { type SedaOptions, sedaOptions } from './options.js';
import { sedaProducer } from './producer.js';
import { waitInLine } from './wait.js';

function sedaPoller(options: SedaOptions, endpoint: EndpointContext): Poller {
  const { queue } = queueEndpoint(options, endpoint);
  const { stopping } = endpoint.application;
  return (timeout) => {
    const message = queue.take();
    if (message || timeout === 0) return message;
    return waitInLine(queue.takers, timeout, stopping).then((outcome) => outcome?.value);
  };
}

export const seda = defineComponent({
  name: 'seda',
  summary: 'Hands messages to another route through a bounded queue in memory.',
  example: `- from:
    uri: seda:orders?concurrentConsumers=4
    steps:
      - log: "Working on \${body}"`,
  path: 'name',
  options: sedaOptions,
  producer: sedaProducer,
  consumer: sedaConsumer,
  poller(options, endpoint) {
    noteUnshared(endpoint, 'A poll sees only what its own process has queued. Use a broker.');
    return sedaPoller(options, endpoint);
  },
});

export const vm = defineComponent({
  ...seda,
  name: 'vm',
  summary: 'An older name for seda, with the same queues.',
  example: '- to: vm:orders',
});

export const stub = defineComponent({
  ...seda,
  name: 'stub',
  summary: 'Stands in for any endpoint, as a queue: put `stub:` before its URI.',
  example: '- to: stub:kafka:orders?brokers=localhost:9092',
  lenient: true,
});
