import * as z from 'zod';
import { andThen, type Awaitable, repeat } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { defineStep } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { expression } from '../../core/options.js';
import { withValue } from '../../core/processor.js';
import { dynamicOptions, ignoreInvalid, resolver } from './dynamic-target.js';
import { uriList, withSlashes } from './uri-list.js';

const options = z.object({
  expression: expression(),
  uriDelimiter: z.string().default(',').describe('Stands between URIs; `false` for none.'),
  ignoreInvalidEndpoints: ignoreInvalid,
  ...dynamicOptions,
});

type Follow = (exchange: Exchange, uris: readonly string[]) => Awaitable<void>;

function slipFollower(rules: z.output<typeof options>, route: RouteContext): Follow {
  const resolve = resolver(route.dynamicProducers(rules.cacheSize), rules, route);
  return (exchange, uris) => {
    let index = 0;
    return repeat(() => {
      const uri = uris[index++];
      if (uri === undefined || exchange.stopped) return false;
      const sent = andThen(resolve({ uri }), (producer) => {
        if (!producer) return undefined;
        exchange.properties.set('CamelSlipEndpoint', withSlashes(uri));
        return producer(exchange);
      });
      return andThen(sent, () => true);
    });
  };
}

export const routingSlip = defineStep({
  name: 'routingSlip',
  summary: 'Passes the message through the endpoints that an expression names, one after another.',
  example: '- routingSlip: {header: path, allowedSchemes: direct}',
  options,
  async compile(rules, route) {
    const uris = await uriList(rules.expression, rules.uriDelimiter, route);
    return withValue(uris, slipFollower(rules, route));
  },
});

export const dynamicRouter = defineStep({
  name: 'dynamicRouter',
  summary:
    'Asks an expression where the message goes next, again and again, until it names nothing.',
  example: '- dynamicRouter: {exchangeProperty: next, allowedSchemes: direct}',
  options,
  async compile(rules, route) {
    const follow = slipFollower(rules, route);
    const turn = withValue(
      await uriList(rules.expression, rules.uriDelimiter, route),
      (exchange, uris) =>
        uris.length > 0 && andThen(follow(exchange, uris), () => !exchange.stopped),
    );
    return (exchange) => repeat(() => turn(exchange));
  },
});
