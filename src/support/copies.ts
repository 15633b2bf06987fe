import { andThen, repeat } from '../core/awaitable.js';
import type { Completion, Exchange } from '../core/exchange.js';
import { type Processor, runToCompletion } from '../core/processor.js';

const CORRELATION_ID = 'CamelCorrelationId';

/** A copy that knows which exchange it came from. */
export function correlatedCopy(exchange: Exchange): Exchange {
  const copy = exchange.copy();
  copy.properties.set(CORRELATION_ID, exchange.id);
  return copy;
}

/** A copy for a queue or a wire tap, which is a unit of work of its own. */
export function detachedCopy(exchange: Exchange): Exchange {
  const copy = exchange.detach();
  copy.properties.set(CORRELATION_ID, exchange.id);
  copy.original = undefined;
  return copy;
}

const tied = new WeakSet<Completion>();

/** Registers work for the end of this very exchange, which never passes to another: giving back a permit. */
export function atOwnEnd(exchange: Exchange, release: () => void): void {
  tied.add(release);
  exchange.onComplete(release);
}

/** Removes the completions that another exchange may take over. */
export function takeCompletions(exchange: Exchange): Completion[] {
  const all = exchange.completions;
  if (!all) return [];
  exchange.completions = all.filter((completion) => tied.has(completion));
  return all.filter((completion) => !tied.has(completion));
}

/** `ended` is acknowledged, and its resources are freed, only when `heir` ends too. */
export function moveCompletions(ended: Exchange, heir: Exchange): void {
  if (!ended.completions) return;
  (heir.completions ??= []).unshift(...takeCompletions(ended));
  for (const release of ended.completions.splice(0)) void release(ended);
}

/** Makes the outcome of a copy that of the exchange which waited for it, a failure included. */
export function adoptOutcome(exchange: Exchange, result: Exchange): void {
  const { exception } = result;
  if (result === exchange) exchange.exception = undefined;
  else {
    result.properties.delete(CORRELATION_ID);
    exchange.takeResult(result);
    exchange.stopped = result.stopped;
    exchange.handled = result.handled;
    exchange.rollbackOnly ||= result.rollbackOnly;
    if (exception) exchange.trail = result.trail;
  }
  if (exception) throw exception;
}

/** Every target gets a copy, until one fails. The message itself stays as it was. */
export function toAll(targets: readonly Processor[]): Processor {
  return (exchange) => {
    let index = 0;
    return repeat(() => {
      const target = targets[index++];
      if (!target) return false;
      const copy = exchange.copy();
      return andThen(runToCompletion(copy, target), () => {
        if (copy.exception) throw copy.exception;
        return true;
      });
    });
  };
}
