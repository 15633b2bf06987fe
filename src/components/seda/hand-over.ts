import { andThen } from '../../core/awaitable.js';
import type { Completion, Exchange } from '../../core/exchange.js';
import { complete } from '../../core/processor.js';

/**
 * Puts off the sender's completions, such as the move of its file, until both it and the queued
 * copy have ended. They see a failure if either failed.
 */
export function handOver(sender: Exchange, queued: Exchange): void {
  const { completions } = sender;
  if (!completions) return;
  let remaining = 2;
  const join: Completion = () => {
    if (--remaining > 0) return undefined;
    const failure = queued.exception ?? sender.exception;
    const outcome = queued.copy();
    outcome.exception = failure;
    outcome.handled = queued.handled || sender.handled;
    outcome.rollbackOnly = queued.rollbackOnly || sender.rollbackOnly;
    outcome.completions = completions;
    return andThen(complete(outcome), () => {
      if (outcome.exception && outcome.exception !== failure) throw outcome.exception;
    });
  };
  sender.completions = [join];
  queued.onComplete(join);
}
