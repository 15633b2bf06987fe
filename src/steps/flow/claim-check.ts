import * as z from 'zod';
import { andThen, type Awaitable } from '../../core/awaitable.js';
import { defineStep } from '../../core/definitions.js';
import type { Exchange, Message } from '../../core/exchange.js';
import { template } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { withValue } from '../../core/processor.js';
import { resolveStrategy, strategyOptions } from '../../support/aggregation/resolve.js';
import { adoptOutcome } from '../../support/copies.js';
import { claimFilter } from './claim-filter.js';

const REPOSITORY = 'CamelClaimCheckRepository';

/** Those on the stack have no key. */
interface Claim extends Message {
  readonly key: string | null;
}

// The list is replaced and never changed, so that the copies of an exchange each have their own.
function claimsOf(exchange: Exchange): readonly Claim[] {
  return (exchange.properties.get(REPOSITORY) as Claim[] | undefined) ?? [];
}

export const claimCheck = defineStep({
  name: 'claimCheck',
  summary: 'Puts the message aside, to bring it back later in the same exchange.',
  example: `- claimCheck: {operation: Push}
- setBody: {constant: Something else}
- claimCheck: {operation: Pop, filter: body}`,
  options: z.object({
    operation: z
      .enum(['Get', 'GetAndRemove', 'Set', 'Push', 'Pop'])
      .describe('Set and Get use a key; Push and Pop use a stack.'),
    key: template().optional().describe('The name of the stored message.'),
    filter: z
      .string()
      .optional()
      .describe('What comes back: body, headers or header:pattern. `-` leaves out, `--` removes.'),
    aggregationStrategy: strategyOptions.aggregationStrategy,
    aggregationStrategyMethodName: strategyOptions.aggregationStrategyMethodName,
  }),
  async compile(options, route) {
    const { operation, key, filter } = options;
    const usesStack = operation === 'Push' || operation === 'Pop';
    if (!usesStack && !key) throw new LoadError('missing-option', `${operation} needs a key.`);
    if (filter !== undefined && options.aggregationStrategy !== undefined)
      throw new LoadError('invalid-value', 'filter cannot go with aggregationStrategy.', {
        option: 'filter',
      });
    const keyOf =
      key && !usesStack ? withValue(route.text(key), (_, text) => text ?? '') : () => null;
    const mergeFiltered = claimFilter(filter ?? '');
    const strategy = await resolveStrategy(options, route);

    function mergeBack(exchange: Exchange, claim: Claim): Awaitable<void> {
      if (!strategy) {
        mergeFiltered(exchange, claim);
        return undefined;
      }
      const stored = exchange.copy();
      stored.body = claim.body;
      stored.headers = claim.headers.copy();
      return andThen(strategy.aggregate(exchange, stored), (result) => {
        adoptOutcome(exchange, result ?? exchange);
      });
    }

    return withValue<string | null>(keyOf, (exchange, name) => {
      const claims = claimsOf(exchange);
      const claim = claims.findLast((stored) => stored.key === name);
      const others = claims.filter((stored) => operation === 'Push' || stored !== claim);
      const stores = operation === 'Set' || operation === 'Push';
      if (stores) others.push({ key: name, body: exchange.body, headers: exchange.headers.copy() });
      if (operation !== 'Get') exchange.properties.set(REPOSITORY, others);
      return stores || !claim ? undefined : mergeBack(exchange, claim);
    });
  },
});
