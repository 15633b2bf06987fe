import type { Awaitable } from '../core/awaitable.js';
import type { Exchange } from '../core/exchange.js';
import { complete, type Processor, runCapturing } from '../core/processor.js';
import { logUnhandled } from '../support/errors/failure-log.js';
import type { Load } from './load.js';

/** The whole life of an exchange that nothing waits for but its consumer. Never throws. */
export function runExchange(
  load: Load,
  exchange: Exchange,
  processor: Processor,
  respond?: Processor,
): Awaitable<void> {
  load.inFlight.enter();
  const waiting = runCapturing(exchange, processor);
  if (waiting === undefined) return afterRouting(load, exchange, respond);
  return waiting.then(() => afterRouting(load, exchange, respond));
}

function afterRouting(
  load: Load,
  exchange: Exchange,
  respond: Processor | undefined,
): Awaitable<void> {
  const waiting = respond && runCapturing(exchange, respond);
  if (waiting === undefined) return afterResponding(load, exchange);
  return waiting.then(() => afterResponding(load, exchange));
}

function afterResponding(load: Load, exchange: Exchange): Awaitable<void> {
  const end = (): undefined => {
    if (exchange.exception) logUnhandled(load.host.log, exchange, exchange.exception);
    if (exchange.exception) load.host.exchanges.onFailure?.(exchange);
    load.inFlight.leave();
  };
  const waiting = complete(exchange);
  return waiting === undefined ? end() : waiting.then(end);
}
