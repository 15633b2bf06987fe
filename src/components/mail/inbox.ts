import type { Intake } from '../../core/consumer.js';
import type { Log } from '../../core/log.js';
import { isTruthy } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { toException } from '../../core/java/exceptions.js';
import type { Keys } from '../../state/store.js';
import { textHeader } from '../../support/messaging/headers.js';
import { bridge, consumerExchange } from '../../support/polling/exchanges.js';
import { Retries } from '../file/retries.js';
import type { MailReader } from './incoming.js';
import { mailSize } from './limits.js';
import type { ReadingOptions } from './options.js';
import { matches, type Search } from './search.js';
import { mailFailure } from './server.js';
import type { Listed, MailStore } from './store.js';

export interface InboxParts {
  /** The account and folder, with no password. */
  readonly subject: string;
  readonly store: MailStore;
  readonly read: MailReader;
  readonly search: Search;
  readonly keys: Keys | undefined;
  readonly sizeLimit: number;
  readonly log: Log;
}

/** Makes exchanges of a mailbox's mails. A mail is changed only when its exchange has completed. */
export class Inbox {
  private readonly underWay = new Set<string>();
  private readonly retries = new Retries();
  private lastCall: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly options: ReadingOptions,
    private readonly parts: InboxParts,
  ) {}

  /** The mails that are due. One that keeps failing is left alone for longer and longer. */
  async list(): Promise<Listed[]> {
    this.retries.prune();
    const listed = await this.inTurn((store) => store.list());
    return listed.filter(({ id }) => !this.underWay.has(id) && !this.retries.isPaused(id));
  }

  /** Undefined if the mail is gone, not wanted or unreadable. Throws if the server fails. */
  async take(mail: Listed, intake?: Intake): Promise<Exchange | undefined> {
    const { id } = mail;
    const { keys } = this.parts;
    if (this.underWay.has(id)) return undefined;
    this.underWay.add(id);
    let exchange: Exchange | undefined;
    let isOurs = false;
    try {
      isOurs = !keys || (await keys.claim(this.keyOf(id))) === 'claimed';
      if (!isOurs) return undefined;
      exchange = await this.exchangeFor(mail, intake);
      exchange?.onComplete((ended) => this.settle(id, ended));
      return exchange;
    } finally {
      // To release the key of a mail that another reader holds would let it be taken twice.
      if (!isOurs) this.underWay.delete(id);
      else if (!exchange) await this.release(id);
    }
  }

  rest(): Promise<void> {
    return this.inTurn((store) => store.rest());
  }

  stop(): Promise<void> {
    return this.inTurn((store) => store.close());
  }

  private async exchangeFor({ id, size }: Listed, intake?: Intake): Promise<Exchange | undefined> {
    const { options } = this;
    const { store, read, search, sizeLimit, subject, log } = this.parts;
    let cause = `its ${size} bytes are past ${mailSize.key}`;
    if (size <= sizeLimit) {
      const source = await this.inTurn(() => store.download(id));
      if (!source) return undefined;
      try {
        const exchange = consumerExchange(options);
        exchange.headers.set('CamelMailMessageId', id);
        const mail = await read(source, exchange);
        return store.searches || matches(search, mail) ? exchange : undefined;
      } catch (error) {
        cause = toException(error).message;
      }
    }
    this.retries.failed(id, undefined);
    const message = `Mail ${id} stays in ${subject}, since it cannot be read: ${cause}`;
    if (intake && options.handleFailedMessage && options.bridgeErrorHandler)
      await bridge(options, intake, mailFailure(message));
    else log.write(options.skipFailedMessage ? 'debug' : 'warn', message);
    return undefined;
  }

  private async settle(id: string, exchange: Exchange): Promise<void> {
    const { options } = this;
    let isDone = false;
    try {
      if (exchange.exception || exchange.rollbackOnly) return;
      const disposal = {
        deletes: isTruthy(exchange.headers.get('CamelMailDelete') ?? options.delete),
        copyTo: textHeader(exchange, 'CamelMailCopyTo') ?? options.copyTo,
        moveTo: textHeader(exchange, 'CamelMailMoveTo') ?? options.moveTo,
      };
      await this.inTurn((store) => store.dispose(id, disposal));
      if (!options.idempotentRepositoryRemoveOnCommit)
        await this.parts.keys?.confirm(this.keyOf(id));
      isDone = true;
    } finally {
      if (isDone) this.retries.succeeded(id);
      else this.retries.failed(id, undefined);
      await this.release(id);
    }
  }

  private async release(id: string): Promise<void> {
    this.underWay.delete(id);
    await this.parts.keys?.release(this.keyOf(id));
  }

  /** Not the Message-ID, which a sender can leave out or repeat. */
  private keyOf(id: string): string {
    return `${this.parts.subject}/${id}`;
  }

  private inTurn<T>(call: (store: MailStore) => Promise<T>): Promise<T> {
    const result = this.lastCall.then(() => call(this.parts.store));
    this.lastCall = result.catch(() => undefined);
    return result;
  }
}
