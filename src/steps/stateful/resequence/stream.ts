import { timeLimit } from '../../../core/awaitable.js';
import { JavaException } from '../../../core/java/exceptions.js';
import type { Exits, Order, Waiting } from './order.js';

export interface StreamOptions {
  readonly capacity: number;
  readonly timeout: number;
  readonly rejectOld: boolean;
}

export interface Sequence {
  compare(left: Waiting, right: Waiting): number;
  follows(later: Waiting, earlier: Waiting): boolean;
}

/** For values that are bigints. */
export const BY_NUMBER: Sequence = {
  compare: (left, right) => Number((left.value as bigint) - (right.value as bigint)),
  follows: (later, earlier) => later.value === (earlier.value as bigint) + 1n,
};

/** Sends each message once the one before it has gone, or has been missing for too long. */
export class StreamOrder implements Order {
  /** In descending order, so that the next one leaves from the end. */
  private readonly held: { message: Waiting; due: number }[] = [];
  private last: Waiting | undefined;
  private timer: NodeJS.Timeout | undefined;
  private timerDue = Infinity;

  constructor(
    private readonly options: StreamOptions,
    private readonly sequence: Sequence,
    private readonly exits: Exits,
  ) {}

  get size(): number {
    return this.held.length;
  }

  get isFull(): boolean {
    return this.held.length >= this.options.capacity;
  }

  check(message: Waiting): void {
    if (this.options.rejectOld && this.last && this.sequence.compare(message, this.last) < 0)
      throw new JavaException(
        'org.apache.camel.processor.resequencer.MessageRejectedException',
        'The message is older than the last one that was delivered.',
      );
  }

  add(message: Waiting): void {
    const { held, sequence } = this;
    let low = 0;
    for (let high = held.length; low < high;) {
      const middle = (low + high) >>> 1;
      const order = sequence.compare((held[middle] as { message: Waiting }).message, message);
      if (order === 0) {
        this.exits.dropDuplicate(message);
        return;
      }
      if (order > 0) low = middle + 1;
      else high = middle;
    }
    held.splice(low, 0, { message, due: Date.now() + this.options.timeout });
    this.advance(Date.now());
  }

  flush(): void {
    this.advance(Infinity);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timerDue = Infinity;
  }

  private advance(now: number): void {
    const ready: Waiting[] = [];
    let next;
    while ((next = this.held.at(-1))) {
      if (next.due > now && !(this.last && this.sequence.follows(next.message, this.last))) break;
      this.held.pop();
      ready.push((this.last = next.message));
    }
    if (!next) this.stop();
    else if (next.due < this.timerDue) this.wakeAt(next.due);
    if (ready.length > 0) this.exits.send(ready);
  }

  private wakeAt(due: number): void {
    this.stop();
    this.timerDue = due;
    this.timer = timeLimit(Math.max(1, due - Date.now()), () => {
      this.timerDue = Infinity;
      this.advance(Math.max(due, Date.now()));
    });
  }
}
