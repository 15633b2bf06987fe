import type { Exchange } from '../../core/exchange.js';
import { atOwnEnd } from '../../support/copies.js';
import { Fifo } from '../../support/fifo.js';

/** Lets a number of exchanges in at a time, first come first served. Each keeps its place until it ends. */
export class Permits {
  private readonly holders = new Set<Exchange>();
  private readonly line = new Fifo<{ exchange: Exchange; admit: () => void }>();

  constructor(
    public limit: number,
    private readonly whenUnused?: () => void,
  ) {}

  get inUse(): number {
    return this.holders.size;
  }

  get waiting(): number {
    return this.line.size;
  }

  /** An exchange that comes by again, as in a loop, is let through: it would wait for itself. */
  tryEnter(exchange: Exchange): boolean {
    if (this.holders.has(exchange)) return true;
    this.admitWaiting();
    if (this.holders.size >= this.limit) return false;
    this.enter(exchange);
    return true;
  }

  wait(exchange: Exchange): Promise<void> {
    return new Promise((admit) => {
      this.line.push({ exchange, admit });
    });
  }

  /** Lets an exchange in, whatever the limit. */
  enter(exchange: Exchange): void {
    this.holders.add(exchange);
    atOwnEnd(exchange, () => {
      this.holders.delete(exchange);
      this.admitWaiting();
      if (this.holders.size === 0 && this.line.size === 0) this.whenUnused?.();
    });
  }

  private admitWaiting(): void {
    for (let next; this.holders.size < this.limit && (next = this.line.shift());) {
      this.enter(next.exchange);
      next.admit();
    }
  }
}
