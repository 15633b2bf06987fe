import {
  andThen,
  endsWithin,
  attempt,
  type Awaitable,
  repeat,
  sleep,
} from '../../core/awaitable.js';
import type { Intake } from '../../core/consumer.js';
import type { Exchange } from '../../core/exchange.js';
import { toException } from '../../core/java/exceptions.js';
import { Fifo } from '../fifo.js';
import { consumerExchange } from '../polling/exchanges.js';
import { HandOffs } from '../polling/hand-offs.js';
import type { ConsumerOptions } from '../polling/options.js';
import { backOff, isOutage } from './failures.js';
import { type Link } from './link.js';
import type { Received, Receiver, Source } from './source.js';

/** How long a stop waits for messages that a queue inside the application has taken over. */
const SETTLE_MS = 5000;

interface Entry {
  readonly message: Received;
  failures: number;
  outages: number;
}

/** Routes the messages of one link in order, and settles each only when its exchange has ended. */
export class Inbox implements Receiver {
  /** For a poller: a message can be taken. */
  onArrival: (() => void) | undefined = undefined;
  private readonly waiting = new Fifo<Entry>();
  private readonly retries: Entry[] = [];
  private readonly handOffs = new HandOffs();
  private workers = 0;
  /** Messages that pause before another attempt. Each keeps a worker's place, and so the order. */
  private pausing = 0;
  private unsettled = 0;
  private readonly watchers: (() => void)[] = [];

  /** With no `intake`, messages wait for `take`. */
  constructor(
    private readonly source: Source,
    private readonly link: Link,
    private readonly options: ConsumerOptions,
    private readonly intake?: Intake,
  ) {
    link.signal.addEventListener('abort', () => this.changed());
  }

  get backlog(): number {
    return this.waiting.size;
  }

  deliver(message: Received): void {
    if (this.link.signal.aborted) return;
    this.waiting.push({ message, failures: 0, outages: 0 });
    this.wake();
  }

  emptied(): Promise<void> {
    return this.until(() => this.backlog === 0 || this.link.signal.aborted);
  }

  take(): Exchange | undefined {
    const entry = this.pausing > 0 ? undefined : this.next();
    return entry && this.exchangeFor(entry);
  }

  /** After the link has ended: waits for the messages that are under way. */
  async finish(): Promise<void> {
    await this.until(() => this.workers + this.pausing === 0);
    await this.handOffs.ended();
    if (this.link.failure) return;
    const settled = this.until(() => this.unsettled === 0);
    await endsWithin(SETTLE_MS, settled);
  }

  private next(): Entry | undefined {
    if (this.link.signal.aborted && !this.source.atMostOnce) return undefined;
    let entry: Entry | undefined;
    do entry = this.retries.shift() ?? this.waiting.shift();
    while (entry?.message.isStale?.());
    if (this.backlog === 0) this.changed();
    return entry;
  }

  private wake(): void {
    const { intake } = this;
    if (!intake) return this.onArrival?.();
    if (this.workers + this.pausing >= this.source.concurrency) return;
    this.workers++;
    // Not at once, so that a route never runs inside a client's parser.
    queueMicrotask(() => void repeat(() => this.routeNext(intake)));
  }

  private routeNext(intake: Intake): Awaitable<boolean> {
    const hasPlace = this.workers + this.pausing <= this.source.concurrency;
    const entry = hasPlace ? this.next() : undefined;
    if (!entry) {
      this.workers--;
      this.changed();
      return false;
    }
    const routing = this.handOffs.dispatch(intake, this.exchangeFor(entry), entry.message.respond);
    return andThen(routing, () => true);
  }

  private exchangeFor(entry: Entry): Exchange {
    const exchange = consumerExchange(this.options);
    this.unsettled++;
    exchange.onComplete((ended) =>
      andThen(
        attempt(() => this.settle(entry, ended), this.link.lost),
        () => {
          if (--this.unsettled === 0) this.changed();
        },
      ),
    );
    try {
      entry.message.fill(exchange);
    } catch (error) {
      exchange.exception = toException(error);
    }
    return exchange;
  }

  private settle(entry: Entry, { exception, rollbackOnly }: Exchange): Awaitable<void> {
    const { link, source } = this;
    if (link.failure && !source.atMostOnce) return undefined;
    if (!exception && !rollbackOnly) return entry.message.acknowledge();
    const isLastChance = link.signal.aborted && source.atMostOnce;
    if (isOutage(exception) && !isLastChance) return this.retry(entry, backOff(++entry.outages));
    // A route that was cut short by a stop says nothing about the message.
    if (link.signal.aborted && !isLastChance) return undefined;
    const failure = exception ?? new Error('The route rolled it back');
    return andThen(entry.message.failed(failure, ++entry.failures), (pause) => {
      if (pause !== undefined) this.retry(entry, pause);
    });
  }

  private retry(entry: Entry, pause: number): void {
    this.pausing++;
    void sleep(pause, this.link.signal).then(() => {
      this.pausing--;
      this.retries.push(entry);
      this.wake();
      this.changed();
    });
  }

  private async until(isReached: () => boolean): Promise<void> {
    while (!isReached()) await new Promise<void>((resolve) => this.watchers.push(resolve));
  }

  private changed(): void {
    if (this.watchers.length === 0) return;
    for (const watcher of this.watchers.splice(0)) watcher();
  }
}
