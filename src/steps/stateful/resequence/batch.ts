import { timeLimit } from '../../../core/awaitable.js';
import { compareValues } from '../../../core/java/compare.js';
import { compareNumbers, isNumber, parseNumber } from '../../../core/java/numbers.js';
import type { Exits, Order, Waiting } from './order.js';

export interface BatchOptions {
  readonly batchSize: number;
  readonly batchTimeout: number;
  readonly allowDuplicates: boolean;
  readonly reverse: boolean;
}

/** Sorts what has come by the time that the batch is full, or old enough. */
export class BatchOrder implements Order {
  readonly isFull = false;
  private batch: Waiting[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly options: BatchOptions,
    private readonly exits: Exits,
  ) {}

  get size(): number {
    return this.batch.length;
  }

  /** A value that cannot be compared fails its own message, and not the whole batch later. */
  check({ value }: Waiting): void {
    compareLoosely(value, this.batch[0]?.value ?? value);
  }

  add(message: Waiting): void {
    if (this.batch.push(message) >= this.options.batchSize) this.flush();
    else this.timer ??= timeLimit(Math.max(1, this.options.batchTimeout), () => this.flush());
  }

  flush(): void {
    const { allowDuplicates, reverse } = this.options;
    const { batch } = this;
    this.stop();
    this.batch = [];
    const ordered: Waiting[] = [];
    for (const message of batch.sort((a, b) => (reverse ? compare(b, a) : compare(a, b)))) {
      const last = ordered.at(-1);
      if (!allowDuplicates && last && compare(last, message) === 0)
        this.exits.dropDuplicate(message);
      else ordered.push(message);
    }
    this.exits.send(ordered);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}

/** As in Camel, text that is a number counts as one: "9" comes before "10". */
function compareLoosely(left: unknown, right: unknown): number {
  const [first, second] = [left, right].map((value) =>
    typeof value === 'string' ? parseNumber(value) : value,
  );
  if (isNumber(first) && isNumber(second)) return compareNumbers(first, second);
  const asText = (value: unknown): unknown => (isNumber(value) ? String(value) : value);
  return compareValues(asText(left), asText(right));
}

function compare(left: Waiting, right: Waiting): number {
  try {
    return compareLoosely(left.value, right.value);
  } catch {
    // `check` compared each with the first of the batch only. No message may be lost to this.
    return -1;
  }
}
