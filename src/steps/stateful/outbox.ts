import type { Awaitable } from '../../core/awaitable.js';
import type { Exchange } from '../../core/exchange.js';
import { type StepInfo, stepsOf } from '../../core/trail.js';
import { Fifo } from '../../support/fifo.js';

/** Hands items on in order, a few at a time. Senders do not wait for that until it falls behind. */
export class Outbox<Item> {
  concurrency = 1;
  private readonly waiting = new Fifo<Item>();
  private running = 0;
  private pumping = false;
  private blocked: (() => void)[] = [];
  private awaitingIdle: (() => void)[] = [];

  /** `deliver` must not throw. */
  constructor(
    private readonly deliver: (item: Item) => Awaitable<void>,
    private readonly capacity: number,
  ) {}

  get size(): number {
    return this.waiting.size + this.running;
  }

  get isFull(): boolean {
    return this.waiting.size >= this.capacity;
  }

  push(items: Iterable<Item>): void {
    for (const item of items) this.waiting.push(item);
    this.pump();
  }

  /** Resolves once there is room. Check again then: other senders were waiting too. */
  room(): Promise<void> {
    return new Promise((resolve) => this.blocked.push(resolve));
  }

  async idle(): Promise<void> {
    if (this.size > 0) await new Promise<void>((resolve) => this.awaitingIdle.push(resolve));
  }

  clear(): void {
    while (this.waiting.size > 0) this.waiting.shift();
    this.pump();
  }

  private pump(): void {
    // The steps may feed this very outbox.
    if (this.pumping) return;
    this.pumping = true;
    for (let turns = 1; this.running < this.concurrency && this.waiting.size > 0; turns++) {
      this.running++;
      let ending = this.deliver(this.waiting.shift() as Item);
      // Sockets and timers get their turn in a long run.
      if (turns % 256 === 0) ending ??= new Promise((resolve) => setImmediate(resolve));
      if (ending === undefined) this.running--;
      else void ending.then(this.ended);
    }
    this.pumping = false;
    if (!this.isFull) for (const wake of this.blocked.splice(0)) wake();
    if (this.size === 0) for (const wake of this.awaitingIdle.splice(0)) wake();
  }

  private readonly ended = (): void => {
    this.running--;
    this.pump();
  };
}

const passedOn = new WeakSet<object>();

/** Marks the start of the steps that a holder runs for a message that it held. */
export function markPassedOn(exchange: Exchange, step: StepInfo | undefined): void {
  if (!step) return;
  exchange.route = step.route;
  exchange.fromRoute ??= step.route;
  const marker = { ...step };
  passedOn.add(marker);
  exchange.trail = { step: marker, previous: undefined, length: 1 };
}

/** A message that has come round to its holder again must not wait for room: it would wait for itself. */
export function hasComeRound({ trail }: Exchange, step: StepInfo | undefined): boolean {
  return stepsOf(trail).some((earlier) => passedOn.has(earlier) && earlier.id === step?.id);
}
