import { type Awaitable, timeLimit } from '../../../core/awaitable.js';

export interface BulkheadRules {
  readonly calls: number;
  /** How many may wait for a place, and for how long. */
  readonly waiting: number;
  readonly longestWait: number;
}

/** Bounds the calls that are under way at once. */
export class Bulkhead {
  private running = 0;
  private readonly waiters = new Set<(admitted: boolean) => void>();

  constructor(private readonly rules: BulkheadRules) {}

  /** False if there is no place; otherwise the caller must `leave`. */
  enter(): Awaitable<boolean> {
    const { calls, waiting, longestWait } = this.rules;
    if (this.running < calls) {
      this.running++;
      return true;
    }
    if (longestWait <= 0 || this.waiters.size >= waiting) return false;
    return new Promise((resolve) => {
      const wake = (admitted: boolean): void => {
        clearTimeout(timer);
        this.waiters.delete(wake);
        resolve(admitted);
      };
      const timer = timeLimit(longestWait, () => wake(false));
      this.waiters.add(wake);
    });
  }

  leave(): void {
    const [next] = this.waiters;
    if (next) next(true);
    else this.running--;
  }
}
