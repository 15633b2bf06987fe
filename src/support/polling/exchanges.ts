import type { Awaitable } from '../../core/awaitable.js';
import type { Intake } from '../../core/consumer.js';
import { Exchange } from '../../core/exchange.js';
import type { Log } from '../../core/log.js';
import { type CamelLevel, toLogLevel } from '../logging/levels.js';
import type { ConsumerOptions } from './options.js';

export function consumerExchange({ exchangePattern }: ConsumerOptions): Exchange {
  const exchange = new Exchange();
  exchange.pattern = exchangePattern;
  return exchange;
}

/** Tells a message its place among those of one poll. */
export function markBatch({ properties }: Exchange, index: number, size: number): void {
  properties.set('CamelBatchIndex', index);
  properties.set('CamelBatchSize', size);
  properties.set('CamelBatchComplete', index === size - 1);
}

/** What `bridgeErrorHandler` does with a consumer's own failure. */
export function bridge(options: ConsumerOptions, intake: Intake, error: Error): Awaitable<void> {
  const exchange = consumerExchange(options);
  exchange.exception = error;
  return intake.dispatch(exchange);
}

/** Logs at a level that an option names. */
export function logAt(log: Log, level: CamelLevel, message: string): void {
  const own = toLogLevel(level);
  if (own) log.write(own, message);
}
