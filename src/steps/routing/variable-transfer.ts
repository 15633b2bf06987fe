import * as z from 'zod';
import { andThen, ensure } from '../../core/awaitable.js';
import type { ApplicationControl } from '../../core/context.js';
import type { Exchange, ExchangePattern, Message } from '../../core/exchange.js';
import type { Processor } from '../../core/processor.js';
import { variableAccess } from '../../core/variables.js';

export const variableSend = z
  .string()
  .optional()
  .describe('A variable to send in place of the body.');

export const variableReceive = z
  .string()
  .optional()
  .describe('A variable that takes the reply, so that the message stays as it was.');

export const pattern = z
  .enum(['InOnly', 'InOut'])
  .optional()
  .describe('Whether this call expects a reply.');

interface Transfer {
  readonly variableSend?: string | undefined;
  readonly variableReceive?: string | undefined;
}

/** Stores a body in the variable `name`, and each header in `header:name.key` of the same scope. */
export function messageReceiver(
  name: string,
  application: ApplicationControl,
): (exchange: Exchange, message: Message) => void {
  const variable = variableAccess(name, application);
  const [, scope = '', bare = name] =
    /^(global:|exchange:|(?:route|group):(?:[^:]*:)?)(.*)$/s.exec(name) ?? [];
  return (exchange, { body, headers }) => {
    variable.set(exchange, body);
    const prefix = scope === 'route:' ? `route:${exchange.route?.id ?? ''}:` : scope;
    headers.forEach((value, header) => {
      variableAccess(`${prefix}header:${bare}.${header}`, application).set(exchange, value);
    });
  };
}

/** Adds `variableSend` and `variableReceive` to a call. */
export function withVariables(
  call: Processor,
  transfer: Transfer,
  application: ApplicationControl,
): Processor {
  const sending = sendingVariable(call, transfer.variableSend, application);
  if (transfer.variableReceive === undefined) return sending;
  const receive = messageReceiver(transfer.variableReceive, application);
  return (exchange) => {
    const { body, headers } = exchange;
    exchange.headers = headers.copy();
    return andThen(sending(exchange), () => {
      if (exchange.stopped) return;
      receive(exchange, exchange);
      exchange.body = body;
      exchange.headers = headers;
    });
  };
}

export function sendingVariable(
  call: Processor,
  name: string | undefined,
  application: ApplicationControl,
): Processor {
  if (name === undefined) return call;
  const variable = variableAccess(name, application);
  return (exchange) => {
    exchange.body = variable.get(exchange);
    return call(exchange);
  };
}

/** Changes the exchange's pattern for the length of a call. */
export function withPattern(call: Processor, during: ExchangePattern | undefined): Processor {
  if (during === undefined) return call;
  return (exchange) => {
    const before = exchange.pattern;
    exchange.pattern = during;
    return ensure(
      () => call(exchange),
      () => (exchange.pattern = before),
    );
  };
}
