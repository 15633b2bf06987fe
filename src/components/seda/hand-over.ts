import { andThen } from '../../core/awaitable.js';
import type { Completion, Exchange } from '../../core/exchange.js';
import { complete } from '../../core/processor.js';
import { takeCompletions } from '../../support/copies.js';

/**
 * Puts off the sender's completions, such as the move of its file, until both it and the queued
 * copy have ended. They see a failure if either failed.
 */
export function handOver(sender: Exchange, queued: Exchange): void {
  const completions = takeCompletions(sender);
  if (completions.length === 0) return;
  const ended: Exchange[] = [];
  const join: Completion = (exchange) => {
    if (ended.push(exchange) < 2) return undefined;
    const failure = ended.find(({ exception }) => exception)?.exception;
    const outcome = queued.copy();
    outcome.exception = failure;
    outcome.handled = ended.some(({ handled }) => handled);
    outcome.rollbackOnly = ended.some(({ rollbackOnly }) => rollbackOnly);
    outcome.completions = completions;
    return andThen(complete(outcome), () => {
      if (outcome.exception && outcome.exception !== failure) throw outcome.exception;
    });
  };
  sender.onComplete(join);
  queued.onComplete(join);
}
