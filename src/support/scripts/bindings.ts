import type { Exchange } from '../../core/exchange.js';
import { MessageView } from '../../core/java/methods.js';

const message = (exchange: Exchange): unknown => new MessageView(exchange);

/** The names by which a script, in any language, reaches its exchange. */
export const EXCHANGE_BINDINGS = new Map<string, (exchange: Exchange) => unknown>([
  ['exchange', (exchange) => exchange],
  ['message', message],
  ['request', message],
  ['body', (exchange) => exchange.body ?? null],
  ['header', (exchange) => exchange.headers],
  ['headers', (exchange) => exchange.headers],
  ['variable', (exchange) => exchange.variables],
  ['variables', (exchange) => exchange.variables],
  ['exchangeProperty', (exchange) => exchange.properties],
  ['exchangeProperties', (exchange) => exchange.properties],
  [
    'exception',
    (exchange) => exchange.exception ?? exchange.properties.get('CamelExceptionCaught') ?? null,
  ],
]);
