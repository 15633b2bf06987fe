import { randomUUID } from 'node:crypto';
import type { Message } from 'rhea';
import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { Headers } from '../../core/headers.js';
import { toText } from '../../core/java/text.js';
import type { Processor } from '../../core/processor.js';
import { noteUnshared } from '../../state/unshared.js';
import { sharedConnection } from '../../support/messaging/connection.js';
import { numberHeader, textHeader } from '../../support/messaging/headers.js';
import { wantsReply } from '../../support/messaging/options.js';
import { Destination } from './destination.js';
import { jmsEndpoint } from './endpoint.js';
import { HeldSends } from './held-sends.js';
import type { JmsOptions } from './options.js';
import { Requests } from './requests.js';

export async function jmsProducer(own: JmsOptions, endpoint: EndpointContext): Promise<Processor> {
  const jms = await jmsEndpoint(own, endpoint);
  const { options, broker, messages } = jms;
  const isRequest = wantsReply(own);
  if (jms.options.replyToType === 'Exclusive')
    noteUnshared(endpoint, "Processes would take each other's replies. Set replyToType=Shared.");
  const connection = sharedConnection(endpoint, [broker, options.useTopicPrefix], {
    subject: broker.subject,
    exception: 'org.springframework.jms.UncategorizedJmsException',
    mustConnect: options.testConnectionOnStartup,
    open: async (link) => new Requests(await jms.connect(link), link),
  });

  function takeDestination({ headers }: Exchange): Destination {
    for (const name of ['CamelJmsDestination', 'CamelJmsDestinationName']) {
      const chosen = destinationIn(headers.get(name), jms.destination);
      headers.delete(name);
      if (chosen) return chosen;
    }
    return jms.destination;
  }

  function messageOf(exchange: Exchange, destination: Destination, timeToLive: number): Message {
    const message = messages.write(exchange);
    const kept = (name: string): number | undefined =>
      options.preserveMessageQos ? numberHeader(exchange, name) : undefined;
    const mode = kept('JMSDeliveryMode') ?? options.deliveryMode;
    const expiry = kept('JMSExpiration') ?? 0;
    const now = Date.now();
    const ttl = expiry > 0 ? Math.max(expiry - now, 1) : timeToLive;
    message.durable = mode === undefined ? options.deliveryPersistent : mode === 2;
    message.priority = kept('JMSPriority') ?? options.priority;
    if (ttl > 0 && !options.disableTimeToLive) {
      message.ttl = Math.min(ttl, 0xffffffff);
      message.absolute_expiry_time = new Date(now + ttl);
    }
    if (options.deliveryDelay > 0)
      messages.annotate(
        message,
        'x-opt-delivery-time',
        jms.rhea.types.wrap_long(now + options.deliveryDelay),
      );
    messages.markKind(message, 'dest', destination);
    return message;
  }

  function setReplyTo(message: Message, replyTo: Destination): void {
    const { replyToOverride } = options;
    const named = replyToOverride === undefined ? replyTo : Destination.of(replyToOverride);
    message.reply_to = named.name;
    messages.markKind(message, 'reply-to', named);
  }

  async function send(exchange: Exchange, destination: Destination): Promise<void> {
    const message = messageOf(exchange, destination, options.timeToLive);
    const replyTo = destinationIn(exchange.headers.get('JMSReplyTo') ?? options.replyTo);
    const passesReplyTo = options.preserveMessageQos || options.explicitQosEnabled;
    if (replyTo && passesReplyTo && !options.disableReplyTo) setReplyTo(message, replyTo);
    const transfer = (): Promise<void> =>
      connection.use(({ session }) => session.send(destination, message));
    if (!HeldSends.take(exchange, broker, transfer)) await transfer();
    if (options.includeSentJMSMessageID) exchange.headers.set('JMSMessageID', message.message_id);
  }

  async function ask(exchange: Exchange, destination: Destination): Promise<void> {
    const timeout = numberHeader(exchange, 'CamelJmsRequestTimeout') ?? options.requestTimeout;
    const timeToLive = options.timeToLive > 0 ? options.timeToLive : timeout;
    const message = messageOf(exchange, destination, timeToLive);
    const original = textHeader(exchange, 'JMSCorrelationID');
    const id = options.useMessageIDAsCorrelationID
      ? String(message.message_id)
      : (message.correlation_id = original ?? `Camel-${randomUUID()}`);
    const reply = await connection.use((requests) =>
      requests.ask(jms, id, timeout, (replyTo) => {
        setReplyTo(message, replyTo);
        return requests.session.send(destination, message);
      }),
    );
    exchange.headers = new Headers();
    messages.read(reply, exchange);
    if (original !== undefined) exchange.headers.set('JMSCorrelationID', original);
  }

  return (exchange) => {
    const destination = takeDestination(exchange);
    if (isRequest(exchange) && !options.disableReplyTo) return ask(exchange, destination);
    exchange.headers.set('CamelJMSDestinationProduced', destination.name);
    return send(exchange, destination);
  };
}

function destinationIn(value: unknown, like?: Destination): Destination | undefined {
  if (value instanceof Destination) return value;
  const name = toText(value);
  return name ? Destination.of(name, like?.kind) : undefined;
}
