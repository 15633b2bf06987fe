import type { Consumer } from '../../core/consumer.js';
import type { EndpointContext } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { fileAndLine } from '../../core/source.js';
import { WaitingMemory } from '../../support/waiting/memory.js';
import { queueEndpoint } from './endpoint.js';
import { mostUnderWay } from './limits.js';
import type { SedaOptions } from './options.js';
import type { Subscriber } from './queue.js';

const MOST_CONSUMERS = 500;

export function sedaConsumer(options: SedaOptions, endpoint: EndpointContext): Consumer {
  const { concurrentConsumers: concurrency, multipleConsumers, purgeWhenStopping } = options;
  if (options.limitConcurrentConsumers && concurrency > MOST_CONSUMERS) {
    const message = `More than ${MOST_CONSUMERS} concurrentConsumers need limitConcurrentConsumers=false.`;
    throw new LoadError('invalid-value', message, { option: 'concurrentConsumers' });
  }
  const { queue, declared } = queueEndpoint(options, endpoint);
  if (declared.consumerAt && !(declared.multiple && multipleConsumers))
    throw new LoadError(
      'duplicate',
      `The route at ${declared.consumerAt} also starts from ${queue.name}. Both need multipleConsumers=true.`,
    );
  declared.consumerAt = fileAndLine(endpoint.at);
  declared.multiple = multipleConsumers;
  const limit = endpoint.setting(mostUnderWay);
  const memory = WaitingMemory.of(endpoint);
  const takesMore = (underWay: number): boolean => underWay < limit && !memory.isFull;
  const { stopping } = endpoint.application;
  let subscriber: Subscriber | undefined;

  const purge = (): void => void queue.discardAll();

  return {
    internal: true,
    overlaps: true,
    start(intake) {
      queue.subscribe((subscriber = { intake, concurrency, takesMore }));
      if (purgeWhenStopping) stopping.addEventListener('abort', purge);
    },
    async stop() {
      const leaving = subscriber as Subscriber;
      stopping.removeEventListener('abort', purge);
      const isLast = (): boolean =>
        queue.subscribers.length === 1 && queue.subscribers[0] === leaving;
      if (!isLast()) {
        queue.unsubscribe(leaving);
        return;
      }
      if (purgeWhenStopping) await queue.discardAll();
      // Only what is queued now: senders that go on must not keep the route from stopping.
      const end = queue.taken + queue.messages.size;
      await queue.until(() => queue.taken >= end || !isLast());
      queue.unsubscribe(leaving);
      if (!leaving.intake.route.stopped && queue.subscribers.length === 0) queue.retired = leaving;
      await queue.until(() => queue.underWay === 0 || queue.subscribers.length > 0);
    },
  };
}
