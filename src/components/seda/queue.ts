import { andThen, type Awaitable, repeat } from '../../core/awaitable.js';
import type { Intake, Service } from '../../core/consumer.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Log } from '../../core/log.js';
import { complete } from '../../core/processor.js';
import { Fifo } from '../../support/fifo.js';
import { onHandOff } from '../../support/hand-off.js';

export interface Subscriber {
  readonly intake: Intake;
  readonly concurrency: number;
  /** Whether to take another message while this many wait in a delay or a `threads` step. */
  readonly takesMore: (underWay: number) => boolean;
}

/** One named queue, and the workers that feed its routes. It outlives a reload. */
export class Queue implements Service {
  readonly messages = new Fifo<Exchange>();
  /** Polls that wait for a message, and senders that wait for room. */
  readonly takers = new Fifo<(message: Exchange) => void>();
  readonly blocked = new Fifo<() => void>();
  subscribers: readonly Subscriber[] = [];
  /** A route that a reload removed. It takes what work in flight still sends. */
  retired: Subscriber | undefined = undefined;
  /** How many messages have ever left the queue. */
  taken = 0;
  underWay = 0;
  private workers = 0;
  private watchers: (() => void)[] = [];

  constructor(
    readonly name: string,
    private readonly log: Log,
  ) {}

  get isBusy(): boolean {
    return this.underWay > 0 || (this.messages.size > 0 && this.subscribers.length > 0);
  }

  add(message: Exchange): void {
    const taker = this.takers.shift();
    if (taker) {
      taker(message);
      this.blocked.shift()?.();
      return;
    }
    this.messages.push(message);
    this.addWorker();
  }

  take(): Exchange | undefined {
    const message = this.messages.shift();
    if (message) this.madeRoom();
    return message;
  }

  /** Takes back a message that no route has begun with. */
  withdraw(message: Exchange): boolean {
    const wasQueued = this.messages.remove(message);
    if (wasQueued) this.madeRoom();
    return wasQueued;
  }

  subscribe(subscriber: Subscriber): void {
    // During a reload a route's new version comes before the old one goes.
    const { id } = subscriber.intake.route;
    this.subscribers = [
      ...this.subscribers.filter(({ intake }) => intake.route.id !== id),
      subscriber,
    ];
    this.retired = undefined;
    this.addWorker();
  }

  unsubscribe(subscriber: Subscriber): void {
    this.subscribers = this.subscribers.filter((other) => other !== subscriber);
    this.changed();
  }

  async until(condition: () => boolean): Promise<void> {
    while (!condition()) await new Promise<void>((resolve) => this.watchers.push(resolve));
  }

  async drain(): Promise<void> {
    if (this.retired && this.subscribers.length === 0) this.subscribe(this.retired);
    await this.until(() => !this.isBusy);
  }

  async stop(): Promise<void> {
    this.subscribers = [];
    const { size } = this.messages;
    if (size > 0)
      this.log.write('warn', `No route took the last ${size} message(s) of ${this.name}.`);
    await this.discardAll();
  }

  /** Fails what is queued, so that its sources keep it. */
  async discardAll(): Promise<void> {
    for (let message; (message = this.take());) {
      const reason = `The message was still in ${this.name} when that stopped.`;
      message.exception = new JavaException(
        'java.util.concurrent.RejectedExecutionException',
        reason,
      );
      await complete(message);
    }
  }

  private madeRoom(): void {
    this.taken++;
    this.blocked.shift()?.();
    this.changed();
  }

  private changed(): void {
    if (this.watchers.length > 0) for (const wake of this.watchers.splice(0)) wake();
  }

  private addWorker(): void {
    const wanted = this.subscribers.some(({ concurrency }) => this.workers < concurrency);
    if (!wanted || this.messages.size === 0) return;
    this.workers++;
    // In a later turn, so that the sender goes on first, and queues that feed each other starve nothing.
    setImmediate(() => void repeat(() => this.turn()));
    if (this.workers < this.messages.size) this.addWorker();
  }

  private turn(): Awaitable<boolean> {
    const { subscribers } = this;
    const concurrency = subscribers.reduce((most, one) => Math.max(most, one.concurrency), 0);
    const message = this.workers <= concurrency ? this.take() : undefined;
    if (!message) {
      this.workers--;
      return false;
    }
    const { takesMore } = subscribers[0] as Subscriber;
    return new Promise<boolean>((goOn) => {
      this.underWay++;
      onHandOff(message, () => {
        if (takesMore(this.underWay)) goOn(true);
      });
      void andThen(deliver(message, subscribers), () => {
        this.underWay--;
        this.changed();
        goOn(true);
      });
    });
  }
}

function deliver(message: Exchange, subscribers: readonly Subscriber[]): Awaitable<void> {
  const [only] = subscribers;
  return only && subscribers.length === 1
    ? only.intake.dispatch(message)
    : publish(message, subscribers);
}

async function publish(message: Exchange, subscribers: readonly Subscriber[]): Promise<void> {
  await Promise.all(
    subscribers.map(async ({ intake }) => {
      const copy = message.detach();
      await intake.dispatch(copy);
      message.exception ??= copy.exception;
    }),
  );
  await complete(message);
}
