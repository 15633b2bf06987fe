import type { Exchange } from '../core/exchange.js';

/** Counts exchanges under way, and tells when there are none. */
export class InFlight {
  count = 0;
  onLeave: (() => void) | undefined = undefined;
  /** Told of each exchange that ends in a failure. */
  onFailure: ((exchange: Exchange) => void) | undefined = undefined;
  private waiting: (() => void)[] = [];

  constructor(private readonly total?: InFlight) {}

  enter(): void {
    this.count++;
    this.total?.enter();
  }

  leave(): void {
    this.total?.leave();
    this.onLeave?.();
    if (--this.count > 0 || this.waiting.length === 0) return;
    for (const wake of this.waiting.splice(0)) wake();
  }

  async idle(): Promise<void> {
    if (this.count > 0) await new Promise<void>((resolve) => this.waiting.push(resolve));
  }
}
