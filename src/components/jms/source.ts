import type { Delivery, EventContext, Message, ReceiverOptions } from 'rhea';
import { sleep } from '../../core/awaitable.js';
import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { LoadError } from '../../core/problems.js';
import type { Processor } from '../../core/processor.js';
import { backOff, reasonOf } from '../../support/messaging/failures.js';
import type { Link } from '../../support/messaging/link.js';
import type { Source } from '../../support/messaging/source.js';
import { Destination } from './destination.js';
import type { JmsEndpoint } from './endpoint.js';
import { HeldSends } from './held-sends.js';
import type { Session } from './session.js';

/** How many messages may wait for a route. */
const PREFETCH = 100;
const LONGEST_PAUSE_MS = 1000;
/** The terminus durability that keeps a subscription and its unsettled messages. */
const UNSETTLED_STATE = 2;

export function jmsSource(
  jms: JmsEndpoint,
  role: 'consumer' | 'poller',
  endpoint: EndpointContext,
): Source {
  const { options, destination, broker, messages } = jms;
  const concurrency = Math.max(options.concurrentConsumers, options.maxConcurrentConsumers ?? 1);
  const receiving = receiverOptions(jms);
  const holdsSends =
    role === 'consumer' &&
    (options.transacted || options.acknowledgementModeName === 'SESSION_TRANSACTED');

  function replyDestination(exchange: Exchange): Destination | undefined {
    if (options.disableReplyTo) return undefined;
    const named = exchange.headers.get('JMSReplyTo') as Destination | undefined;
    const replyTo = named ?? (options.replyTo ? Destination.of(options.replyTo) : undefined);
    const isSame = replyTo?.name === destination.name && replyTo.kind === destination.kind;
    return isSame && !options.replyToSameDestinationAllowed ? undefined : replyTo;
  }

  async function reply(
    session: Session,
    link: Link,
    request: Message,
    replyTo: Destination,
    exchange: Exchange,
  ): Promise<void> {
    const message = messages.write(exchange);
    const id = options.useMessageIDAsCorrelationID ? undefined : request.correlation_id;
    Object.assign(message, { correlation_id: id ?? request.message_id });
    message.durable = options.replyToDeliveryPersistent;
    messages.markKind(message, 'dest', replyTo);
    await session.send(replyTo, message).catch((error: unknown) => {
      // The caller has left with its temporary queue: doing the work again would help nobody.
      if (link.failure || !replyTo.kind.startsWith('temporary')) throw error;
      endpoint.log.write('warn', `The reply has no reader. ${reasonOf(error)}.`, { exchange });
    });
  }

  return {
    subject: `the ${destination.kind} ${destination.name} on ${broker.subject}`,
    concurrency,
    spreads:
      broker.clientId === undefined && (destination.kind === 'queue' || options.subscriptionShared),
    mustConnect: options.testConnectionOnStartup,
    async open(link, inbox) {
      const session = await jms.connect(link, broker.clientId);
      const source = { ...receiving.source, address: session.addressOf(destination) };
      // The link is never closed, only its connection: closing it would end a durable subscription.
      const receiver = await session.receive({ ...receiving, source }, link.lost);
      receiver.on('message', (event: EventContext) => {
        const { message, delivery } = event as { message: Message; delivery: Delivery };
        let replyTo: Destination | undefined;
        let holdsCredit = true;
        const answer: Processor = (exchange) =>
          replyTo && !exchange.exception && !exchange.rollbackOnly
            ? reply(session, link, message, replyTo, exchange)
            : undefined;
        inbox.deliver({
          fill(exchange) {
            if (holdsCredit && !link.signal.aborted) receiver.add_credit(1);
            holdsCredit = false;
            messages.read(message, exchange, destination);
            replyTo = replyDestination(exchange);
            if (replyTo) exchange.pattern = 'InOut';
            if (holdsSends) HeldSends.begin(exchange, broker);
          },
          respond: holdsSends
            ? (exchange) => HeldSends.end(exchange).then(() => answer(exchange))
            : answer,
          acknowledge: () => delivery.accept(),
          async failed() {
            const failures = (message.delivery_count ?? 0) + 1;
            await sleep(backOff(failures, LONGEST_PAUSE_MS), link.signal);
            await giveBack(delivery);
            return undefined;
          },
        });
      });
      receiver.add_credit(Math.max(role === 'poller' ? 1 : PREFETCH, concurrency));
    },
  };
}

// In a turn of its own: the client reports two neighbouring outcomes of one turn as the same.
function giveBack(delivery: Delivery): Promise<void> {
  return new Promise((resolve) => {
    setImmediate(() => {
      delivery.modified({ delivery_failed: true, undeliverable_here: false });
      setImmediate(resolve);
    });
  });
}

function receiverOptions({
  options,
  destination,
  broker,
  rhea,
}: JmsEndpoint): Omit<ReceiverOptions, 'source'> & { source: object } {
  const isDurable = options.subscriptionDurable || options.durableSubscriptionName !== undefined;
  const isShared = options.subscriptionShared;
  const name = options.durableSubscriptionName ?? options.subscriptionName;
  const isGlobal = isShared && broker.clientId === undefined;
  if (isDurable || isShared) {
    if (destination.kind !== 'topic')
      throw new LoadError('invalid-value', 'Only a topic has subscriptions: write topic:name.');
    if (name === undefined)
      throw new LoadError('missing-option', 'This subscription needs a subscriptionName.');
    if (!isShared && broker.clientId === undefined)
      throw new LoadError('missing-option', 'A durable subscription needs a clientId.');
  }
  // Brokers read the kind of a shared subscription from the end of its name.
  const marks = [isGlobal && 'global', isShared && !isDurable && 'volatile1'].filter(Boolean);
  const { selector, artemisConsumerPriority: priority } = options;
  return {
    autoaccept: false,
    ...((isDurable || isShared) && { name: marks.length ? `${name}|${marks.join('-')}` : name }),
    ...(priority !== undefined && { properties: { priority: rhea.types.wrap_int(priority) } }),
    source: {
      capabilities: [destination.kind, isShared && 'shared', isGlobal && 'global'].filter(Boolean),
      ...(isDurable && { durable: UNSETTLED_STATE, expiry_policy: 'never' }),
      ...(destination.kind === 'topic' && { distribution_mode: 'copy' }),
      ...(selector && { filter: rhea.filter.selector(selector) }),
    },
  };
}
