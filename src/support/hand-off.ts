import type { Exchange } from '../core/exchange.js';

/*
 * In Camel, `threads` and an asynchronous delay free the consumer's thread,
 * so that a consumer which takes one message at a time goes on to the next.
 */

/** For a consumer: it may take its next message when `listener` is called, or this one has ended. */
export function onHandOff(exchange: Exchange, listener: () => void): void {
  exchange.onHandOff = listener;
}

export function handOff(exchange: Exchange): void {
  const listener = exchange.onHandOff;
  exchange.onHandOff = undefined;
  listener?.();
}
