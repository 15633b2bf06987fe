import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import type * as Rhea from 'rhea';
import { endsWithin } from '../../core/awaitable.js';
import { JavaException } from '../../core/java/exceptions.js';
import { type Link } from '../../support/messaging/link.js';
import type { Broker, Server } from './broker.js';
import type { Destination } from './destination.js';

const CONNECT_MS = 30_000;
const IDLE_MS = 30_000;
const MOST_IDLE_SENDERS = 50;

function describe(error: unknown): string {
  const { description, condition } = (error ?? {}) as Rhea.AmqpError;
  return description ?? condition ?? 'the broker closed the link';
}

/** One AMQP connection. */
export class Session {
  private readonly senders = new Map<string, Sender>();

  private constructor(
    readonly connection: Rhea.Connection,
    private readonly link: Link,
    private readonly useTopicPrefix: boolean,
  ) {}

  static async open(
    rhea: Rhea.Container,
    { username, password, virtualHost }: Broker,
    { host, port, tls }: Server,
    link: Link,
    { clientId, useTopicPrefix }: { clientId?: string | undefined; useTopicPrefix: boolean },
  ): Promise<Session> {
    const container = rhea.create_container({ id: clientId ?? `camelts-${randomUUID()}` });
    const connection = container.connect({
      host,
      port,
      hostname: virtualHost ?? host,
      username: username ?? 'anonymous',
      password,
      reconnect: false,
      tcp_no_delay: true,
      idle_time_out: IDLE_MS,
      session_buffer_size: 16_384,
      ...(tls && { ...tls, transport: 'tls', servername: net.isIP(host) ? '' : host }),
    } as Rhea.ConnectionOptions);
    container.on('error', link.lost);
    for (const event of ['error', 'protocol_error']) connection.on(event, link.lost);
    for (const event of ['disconnected', 'connection_error', 'connection_close'])
      connection.on(event, ({ error }: Rhea.EventContext) => {
        link.lost(error ?? (connection.error && describe(connection.error)));
      });
    link.defer(async () => {
      connection.close();
      if (!link.failure) await endsWithin(2000, once(connection, 'connection_close'));
      const { socket } = connection as unknown as { socket: net.Socket };
      // With an error, so that the client also ends its timers.
      socket.destroy(new Error('closed'));
    });
    await endsWithin(CONNECT_MS, link.guard(once(connection, 'connection_open')));
    if (!connection.is_open()) throw new Error('no answer in AMQP 1.0');
    return new Session(connection, link, useTopicPrefix);
  }

  /** ActiveMQ Classic tells topics from queues by a prefix, which it announces. */
  addressOf({ kind, name }: Destination): string {
    const announced = this.connection.properties?.[`${kind}-prefix`] as string | undefined;
    const prefix = kind === 'topic' && this.useTopicPrefix ? 'topic://' : (announced ?? '');
    return name.includes('://') ? name : prefix + name;
  }

  /** Ends once the broker has attached the receiver. `onClose` tells if it ends it later. */
  receive(options: Rhea.ReceiverOptions, onClose: (error: Error) => void): Promise<Rhea.Receiver> {
    const receiver = this.connection.open_receiver({ credit_window: 0, ...options });
    const attached = new Promise<Rhea.Receiver>((resolve, reject) => {
      // A refusal comes as an attachment with no source, followed by its reason.
      receiver.on('receiver_open', () => {
        if ((receiver.source as Rhea.Source | null)?.address) resolve(receiver);
      });
      receiver.on('receiver_close', () => {
        const error = new JavaException('jakarta.jms.JMSException', describe(receiver.error));
        reject(error);
        onClose(error);
      });
    });
    return this.link.guard(attached);
  }

  /** Ends when the broker has taken the message. */
  send(destination: Destination, message: Rhea.Message): Promise<void> {
    const key = `${destination.kind} ${destination.name}`;
    const address = this.addressOf(destination);
    let sender = this.senders.get(key);
    if (!sender || sender.failure) {
      this.closeIdleSenders();
      sender = new Sender(this.connection, { address, capabilities: [destination.kind] });
      this.senders.set(key, sender);
    }
    message.to = address;
    return this.link.guard(sender.send(message));
  }

  private closeIdleSenders(): void {
    for (const [key, sender] of this.senders) {
      if (this.senders.size <= MOST_IDLE_SENDERS) return;
      if (sender.closeIfIdle()) this.senders.delete(key);
    }
  }
}

/** Has an AMQP session of its own, so that a full queue holds up no other. */
class Sender {
  failure: Error | undefined = undefined;
  private readonly session: Rhea.Session;
  private readonly sender: Rhea.Sender;
  private readonly unsettled = new Map<Rhea.Delivery | undefined, (failure?: Error) => void>();
  private readonly blocked: (() => void)[] = [];
  private sending = 0;

  constructor(connection: Rhea.Connection, target: Rhea.TargetTerminusOptions) {
    const session = (this.session = connection.create_session());
    session.begin();
    const sender = (this.sender = session.open_sender({ target }));
    const refusal = (reason: string): Error =>
      new JavaException('jakarta.jms.JMSException', `Cannot send to ${target.address}: ${reason}`);
    const settle = (delivery: Rhea.Delivery | undefined, failure?: Error): void => {
      this.unsettled.get(delivery)?.(failure);
      this.unsettled.delete(delivery);
      // The client frees the place of a settled message in its next turn.
      if (this.blocked.length > 0) setImmediate(() => this.unblock());
    };
    sender.on('sendable', () => this.unblock());
    sender.on('accepted', ({ delivery }: Rhea.EventContext) => settle(delivery));
    for (const event of ['rejected', 'released'])
      sender.on(event, ({ delivery }: Rhea.EventContext) => {
        const error: unknown = delivery?.remote_state?.error;
        settle(delivery, refusal(error ? describe(error) : `the broker ${event} it`));
      });
    sender.on('sender_close', () => {
      this.failure = refusal(describe(sender.error));
      for (const delivery of this.unsettled.keys()) settle(delivery, this.failure);
      this.unblock();
      setImmediate(() => session.close());
    });
  }

  async send(message: Rhea.Message): Promise<void> {
    this.sending++;
    try {
      while (!this.failure && !this.sender.sendable())
        await new Promise<void>((resolve) => this.blocked.push(resolve));
      if (this.failure) throw this.failure;
      const failure = await new Promise<Error | undefined>((settled) =>
        this.unsettled.set(this.sender.send(message), settled),
      );
      if (failure) throw failure;
    } finally {
      this.sending--;
    }
  }

  closeIfIdle(): boolean {
    if (this.sending === 0) this.session.close();
    return this.sending === 0;
  }

  private unblock(): void {
    for (const resume of this.blocked.splice(0)) resume();
  }
}
