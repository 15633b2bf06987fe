import type { Awaitable } from '../../core/awaitable.js';

/** Ends a claim. With `remember`, the key counts as consumed from then on. */
export type EndClaim = (remember: boolean) => Awaitable<void>;

/** Which keys are consumed, and which are being worked on. A claim whose process dies lapses. */
export interface Ledger {
  isConsumed(key: string): Awaitable<boolean>;
  /** Undefined if the key is consumed or claimed. */
  claim(key: string): Awaitable<EndClaim | undefined>;
}

export class MemoryLedger implements Ledger {
  private readonly consumed = new Set<string>();
  private readonly claimed = new Set<string>();

  constructor(private readonly capacity: number) {}

  isConsumed(key: string): boolean {
    const known = this.consumed.has(key);
    // Near the limit, a file that is still there must not be the one that is forgotten.
    if (known && this.consumed.size * 2 > this.capacity && this.consumed.delete(key))
      this.consumed.add(key);
    return known;
  }

  claim(key: string): EndClaim | undefined {
    if (this.consumed.has(key) || this.claimed.has(key)) return undefined;
    this.claimed.add(key);
    return (remember) => {
      this.claimed.delete(key);
      if (remember) this.consumed.add(key);
      if (this.consumed.size <= this.capacity) return;
      const [oldest = ''] = this.consumed;
      this.consumed.delete(oldest);
    };
  }
}
