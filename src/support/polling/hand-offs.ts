import type { Awaitable } from '../../core/awaitable.js';
import type { Intake } from '../../core/consumer.js';
import type { Exchange } from '../../core/exchange.js';
import type { Processor } from '../../core/processor.js';
import { onHandOff } from '../hand-off.js';

// Past this, intake waits, so that a slow route does not fill the memory.
const MOST_UNDER_WAY = 1000;

/** Lets a consumer go on to its next message once a step such as `threads` has taken this one. */
export class HandOffs {
  private readonly running = new Set<Promise<void>>();

  /** Ends when the exchange has ended, or has been handed off. */
  dispatch(intake: Intake, exchange: Exchange, respond?: Processor): Awaitable<void> {
    let isFree = false;
    let goOn: (() => void) | undefined;
    onHandOff(exchange, () => {
      isFree = true;
      goOn?.();
    });
    const waiting = intake.dispatch(exchange, respond);
    if (!waiting) return undefined;
    const ending = waiting.then(() => {
      this.running.delete(ending);
      goOn?.();
    });
    this.running.add(ending);
    if (this.running.size >= MOST_UNDER_WAY) return ending;
    return isFree ? undefined : new Promise((resolve) => (goOn = resolve));
  }

  /** For `stop`. */
  async ended(): Promise<void> {
    await Promise.all(this.running);
  }
}
