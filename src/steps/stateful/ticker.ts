import { LONGEST_TIMER_MS } from '../../core/awaitable.js';

/** Runs a task at an interval, one run at a time. A run that fails is left to the next. */
export class Ticker {
  private readonly timer: NodeJS.Timeout;
  private running: Promise<unknown> | undefined;

  constructor(interval: number, task: () => Promise<void>) {
    this.timer = setInterval(
      () => {
        this.running ??= task()
          // Only a store can fail, and it logs that itself.
          .catch(() => undefined)
          .finally(() => (this.running = undefined));
      },
      Math.min(interval, LONGEST_TIMER_MS),
    );
  }

  async idle(): Promise<void> {
    await this.running;
  }

  stop(): void {
    clearInterval(this.timer);
  }
}
