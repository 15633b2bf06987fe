import { timeLimit } from '../../core/awaitable.js';
import type { Service } from '../../core/consumer.js';
import type { LogOptions } from './options.js';

const RATE = { maximumFractionDigits: 3 };

function rate(messages: number, milliseconds: number): string {
  return ((messages * 1000) / Math.max(1, milliseconds)).toLocaleString('en-US', RATE);
}

/** Counts messages, and reports their rate by group: of a size, or of a stretch of time. */
export class Throughput implements Service {
  private total = 0;
  private reported = 0;
  private firstAt = 0;
  private groupAt = 0;
  private timer: NodeJS.Timeout | undefined = undefined;

  constructor(
    private readonly options: LogOptions,
    private readonly write: (message: string) => void,
  ) {}

  start(): void {
    const { groupSize, groupInterval, groupDelay } = this.options;
    if (groupSize !== undefined || groupInterval === undefined) return;
    const tick = (): void => {
      this.timer = timeLimit(groupInterval, tick)?.unref();
      const fresh = this.total - this.reported;
      if (this.total > 0 && (fresh > 0 || !this.options.groupActiveOnly))
        this.report(`${fresh} new messages, with total ${this.total}`);
    };
    this.timer = timeLimit(Math.max(1, groupDelay), tick)?.unref();
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  count(): void {
    if (this.total++ === 0) this.firstAt = this.groupAt = Date.now();
    if (this.total - this.reported === this.options.groupSize)
      this.report(`${this.total} messages`);
  }

  private report(received: string): void {
    const now = Date.now();
    const took = now - this.groupAt;
    this.write(
      `Received: ${received} so far. Last group took: ${took} millis which is: ` +
        `${rate(this.total - this.reported, took)} messages per second. ` +
        `average: ${rate(this.total, now - this.firstAt)}`,
    );
    this.groupAt = now;
    this.reported = this.total;
  }
}
