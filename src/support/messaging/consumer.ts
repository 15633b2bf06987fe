import { sleep } from '../../core/awaitable.js';
import type { Consumer, Intake, Poller, Service } from '../../core/consumer.js';
import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import type { ConsumerOptions } from '../polling/options.js';
import { noteUnshared } from '../../state/unshared.js';
import { Inbox } from './inbox.js';
import type { Source } from './source.js';
import { Subscription } from './subscription.js';

/** How long the first poll allows for a message that is there already to arrive. */
const FIRST_ARRIVAL_MS = 250;

/** One consumer for sources that each have a connection of their own. */
export function brokerConsumer(
  sources: readonly Source[],
  options: ConsumerOptions,
  { log }: EndpointContext,
): Consumer {
  let subscriptions: Subscription[] = [];
  return {
    spreads: sources.every(({ spreads }) => spreads),
    async start(intake) {
      subscriptions = sources.map(
        (source) =>
          new Subscription(
            source,
            options,
            intake,
            log,
            (link) => new Inbox(source, link, options, intake),
          ),
      );
      await Promise.all(subscriptions.map((subscription) => subscription.start()));
    },
    async stop() {
      await Promise.all(subscriptions.map((subscription) => subscription.stop()));
    },
  };
}

/** Subscribes at the first poll, and stays subscribed, so that nothing is missed between polls. */
export function brokerPoller(
  source: Source,
  options: ConsumerOptions,
  endpoint: EndpointContext,
): Poller {
  if (!source.spreads)
    noteUnshared(
      endpoint,
      `Each process would poll all of ${source.subject}. Name a group or a queue.`,
    );
  const key = `poller ${endpoint.scheme} ${source.subject} ${JSON.stringify(options)}`;
  const polled = endpoint.shared(key, () => new PolledSource(source, options, endpoint));
  return (timeout) => polled.poll(timeout, endpoint.application.stopping);
}

class PolledSource implements Service {
  private readonly subscription: Subscription;
  private readonly polls = new Set<AbortController>();
  private inbox: Inbox | undefined = undefined;
  private started: Promise<void> | undefined = undefined;

  constructor(source: Source, options: ConsumerOptions, { info, log }: EndpointContext) {
    const intake: Intake = {
      route: info,
      dispatch: () => undefined,
      reportHealth: () => undefined,
    };
    this.subscription = new Subscription(source, options, intake, log, (link) => {
      this.inbox = new Inbox(source, link, options);
      this.inbox.onArrival = () => this.polls.forEach((poll) => poll.abort());
      return this.inbox;
    });
  }

  async poll(timeout: number, stopping: AbortSignal): Promise<Exchange | undefined> {
    const least = this.started ? 0 : FIRST_ARRIVAL_MS;
    await (this.started ??= this.subscription.start());
    const deadline = timeout < 0 ? Infinity : Date.now() + Math.max(timeout, least);
    for (;;) {
      const exchange = this.inbox?.take();
      if (exchange || Date.now() >= deadline || stopping.aborted) return exchange;
      const arrival = new AbortController();
      this.polls.add(arrival);
      await sleep(Math.min(deadline - Date.now(), 500), arrival.signal);
      this.polls.delete(arrival);
    }
  }

  stop(): Promise<void> {
    return this.subscription.stop();
  }
}
