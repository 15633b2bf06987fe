import type { Awaitable } from '../../core/awaitable.js';
import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { LoadError } from '../../core/problems.js';
import { complete, type Processor } from '../../core/processor.js';
import { StreamBody } from '../../core/stream-body.js';
import { adoptOutcome, detachedCopy } from '../../support/copies.js';
import { Fifo } from '../../support/fifo.js';
import { WaitingMemory } from '../../support/waiting/memory.js';
import { queueEndpoint } from './endpoint.js';
import { handOver } from './hand-over.js';
import type { SedaOptions } from './options.js';
import { waitInLine } from './wait.js';

export function sedaProducer(options: SedaOptions, endpoint: EndpointContext): Processor {
  const { waitForTaskToComplete: waits, timeout, offerTimeout } = options;
  if (options.failIfNoConsumers && options.discardIfNoConsumers)
    throw new LoadError('invalid-value', 'failIfNoConsumers cannot go with discardIfNoConsumers.');
  const { queue, capacity, declared } = queueEndpoint(options, endpoint);
  const memory = WaitingMemory.of(endpoint);
  const hasNoPlace = (): boolean => queue.messages.size >= capacity();
  // An empty queue takes a message of any size, so that no queue waits for another.
  const isFull = (): boolean => hasNoPlace() || (memory.isFull && queue.messages.size > 0);

  function heldCopy(exchange: Exchange): Exchange {
    const copy = detachedCopy(exchange);
    memory.hold(copy);
    return copy;
  }

  /** Calls `enqueue` in the very turn in which there is room. */
  async function whenRoom(enqueue: () => Awaitable<void>): Promise<void> {
    // The route has had no chance to take anything while the sender ran without a pause.
    if (queue.subscribers.length > 0) await new Promise(setImmediate);
    const deadline = Date.now() + offerTimeout;
    while (isFull()) {
      if (options.discardWhenFull) return undefined;
      const patience = offerTimeout > 0 ? Math.max(1, deadline - Date.now()) : 0;
      const giveUp = queue.subscribers.length > 0 ? undefined : endpoint.application.stopping;
      if (!options.blockWhenFull || !(await waitInLine<undefined>(queue.blocked, patience, giveUp)))
        throw new JavaException(
          'java.lang.IllegalStateException',
          hasNoPlace() ? 'Queue full' : `Queue full: ${memory.excess}.`,
        );
    }
    return enqueue();
  }

  function tell(exchange: Exchange): void {
    const queued = heldCopy(exchange);
    handOver(exchange, queued);
    queue.add(queued);
  }

  async function ask(exchange: Exchange): Promise<void> {
    const queued = heldCopy(exchange);
    const replies = new Fifo<(value: undefined) => void>();
    const replied = waitInLine(replies, timeout);
    queued.onComplete(() => {
      const reply = replies.shift();
      if (reply) adoptResources(queued, exchange);
      reply?.(undefined);
    });
    queue.add(queued);
    if (await replied) {
      adoptOutcome(exchange, queued);
      return;
    }
    if (queue.withdraw(queued)) await complete(queued);
    throw new JavaException(
      'org.apache.camel.ExchangeTimedOutException',
      `The OUT message was not received within: ${timeout} millis. Exchange[${exchange.id}]`,
    );
  }

  /** With no route behind it a stub takes everything, and keeps the latest for a poll. */
  function absorb(exchange: Exchange): Awaitable<void> {
    const oldest = isFull() ? queue.take() : undefined;
    queue.add(heldCopy(exchange));
    return oldest && complete(oldest);
  }

  return (exchange) => {
    if (queue.subscribers.length === 0 && queue.takers.size === 0) {
      if (options.discardIfNoConsumers) return undefined;
      if (options.failIfNoConsumers)
        throw new JavaException(
          'org.apache.camel.component.seda.SedaConsumerNotAvailableException',
          `No consumers available on endpoint: ${endpoint.uri}`,
        );
      if (endpoint.scheme === 'stub' && !declared.consumerAt) return absorb(exchange);
    }
    const wantsReply = waits === 'Always' || (waits !== 'Never' && exchange.pattern === 'InOut');
    const send: Processor = wantsReply ? ask : tell;
    return isFull() ? whenRoom(() => send(exchange)) : send(exchange);
  };
}

/** A reply that lies on disk must outlive the exchange that made it. */
function adoptResources({ body }: Exchange, asker: Exchange): void {
  if (body instanceof StreamBody) asker.releaseAtEnd(body.retain());
}
