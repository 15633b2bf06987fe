import type { EventContext, Message, Receiver, ReceiverOptions } from 'rhea';
import type { Link } from '../../support/messaging/link.js';
import { Replies } from '../../support/messaging/replies.js';
import { Destination } from './destination.js';
import type { JmsEndpoint } from './endpoint.js';
import { idText } from './messages.js';
import type { Session } from './session.js';

/** Request and reply on one connection. */
export class Requests {
  private readonly replies = new Replies<Message>();
  /** By the name of their queue, which is empty for the temporary one. */
  private readonly receivers = new Map<string, Promise<Receiver>>();

  constructor(
    readonly session: Session,
    private readonly link: Link,
  ) {}

  /** `send` gets the destination that the reply must go to. */
  async ask(
    jms: JmsEndpoint,
    correlationId: string,
    timeout: number,
    send: (replyTo: Destination) => Promise<void>,
  ): Promise<Message> {
    const { replyTo, replyToType } = jms.options;
    const named = replyTo === undefined ? undefined : Destination.of(replyTo);
    const source = named && { address: this.session.addressOf(named), capabilities: [named.kind] };
    const request = (destination: Destination): Promise<Message> =>
      this.replies.request(correlationId, timeout, () => send(destination));
    if (named && source && replyToType !== 'Exclusive') {
      const selector = `JMSCorrelationID='${correlationId.replaceAll("'", "''")}'`;
      const filter = jms.rhea.filter.selector(selector);
      const receiver = await this.listen({ source: { ...source, filter } }, () => undefined);
      return request(named).finally(() => receiver.close());
    }
    const key = named?.name ?? '';
    const temporary = { dynamic: true, capabilities: ['temporary-queue'] };
    const opening =
      this.receivers.get(key) ??
      this.listen({ source: source ?? temporary } as ReceiverOptions, this.link.lost);
    this.receivers.set(key, opening);
    const receiver = await opening;
    return request(named ?? new Destination('temporary-queue', receiver.source.address));
  }

  private async listen(
    options: ReceiverOptions,
    onClose: (error: Error) => void,
  ): Promise<Receiver> {
    const receiver = await this.session.receive({ ...options, credit_window: 100 }, onClose);
    return receiver.on('message', ({ message }: EventContext) => {
      if (message) this.replies.arrived(idText(message.correlation_id) ?? '', message);
    });
  }
}
