import { andThen, repeat } from '../core/awaitable.js';
import type { Exchange } from '../core/exchange.js';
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

/** Makes the end of `to` the moment at which `from` is acknowledged and its resources are freed. */
export function moveCompletions(from: Exchange, to: Exchange): void {
  if (from.completions) to.completions = [...from.completions, ...(to.completions ?? [])];
  from.completions = undefined;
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
