import { andThen } from '../core/awaitable.js';
import type { Context, LoadContext } from '../core/context.js';
import type { Exchange } from '../core/exchange.js';
import type { LogLevel } from '../core/log.js';
import { MASK_POLICY_ORDER } from '../support/logging/record-level.js';
import { loggedPayloadLength } from '../support/logging/settings.js';
import { shownBody } from '../support/logging/shown-body.js';

type Direction = 'in' | 'out' | 'back' | 'reply';

/** Gives a body as masked text of a bounded length. It never throws: a log must not fail a message. */
export function payloadReader(context: Context): (exchange: Exchange) => string {
  const limit = context.setting(loggedPayloadLength);
  return (exchange) => {
    try {
      const { text, fullLength } = shownBody(context.log, exchange, limit);
      return fullLength === undefined ? text : `${text}... [cut from ${fullLength}]`;
    } catch (error) {
      return `[The body cannot be read: ${(error as Error).message}]`;
    }
  };
}

/** PAYLOAD records: each message that enters a route, leaves it, comes back, or is the reply. */
export function addPayloadRecords(load: LoadContext, level: LogLevel): void {
  const payloadOf = payloadReader(load);
  const record = (
    exchange: Exchange,
    direction: Direction,
    endpoint: string,
    at = load.at,
  ): void => {
    const fields = { kind: 'PAYLOAD', direction, endpoint, payload: payloadOf(exchange) };
    load.log.write(level, `Payload ${direction}`, { exchange, at, fields });
  };
  load.addPolicy(({ info }) => ({
    // Outside the error handlers, so that the reply is the one that they made.
    order: MASK_POLICY_ORDER - 1,
    wrapRoute: (steps) => (exchange) => {
      record(exchange, 'in', info.endpoint, info.at);
      if (exchange.depth > 1 || exchange.pattern !== 'InOut') return steps(exchange);
      return andThen(steps(exchange), () => {
        record(exchange, 'reply', info.endpoint, info.at);
      });
    },
    wrapProducer:
      (producer, { uri, at }) =>
      (exchange) => {
        record(exchange, 'out', uri, at);
        return andThen(producer(exchange), () => {
          record(exchange, 'back', uri, at);
        });
      },
  }));
}
