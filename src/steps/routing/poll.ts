import * as z from 'zod';
import type { Awaitable } from '../../core/awaitable.js';
import type { Poller } from '../../core/consumer.js';
import type { RouteContext } from '../../core/context.js';
import { defineStep } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { toException } from '../../core/java/exceptions.js';
import { duration, endpoint } from '../../core/options.js';
import { type Expression, type Processor, withValue } from '../../core/processor.js';
import { resolveStrategy } from '../../support/aggregation/resolve.js';
import type { AggregationStrategy } from '../../support/aggregation/strategy.js';
import { adoptOutcome, moveCompletions } from '../../support/copies.js';
import { DYNAMIC_TUNING } from './dynamic-target.js';
import { endpointSource } from './endpoint-source.js';
import { enrichOptions } from './enrich.js';
import { variableReceive, withVariables } from './variable-transfer.js';

const WAIT = 'How long to wait for a message: 0 for not at all, negative for no limit.';

/** The polled body replaces the message's, and its headers are added. */
const usePolled: AggregationStrategy = {
  aggregate(_, polled) {
    return polled;
  },
  aggregateNothing(exchange) {
    exchange.body = null;
    return exchange;
  },
};

interface PollOptions {
  readonly timeout: number;
  readonly variableReceive?: string | undefined;
  readonly aggregateOnException?: boolean;
}

function polling(
  source: Expression<Poller | undefined>,
  strategy: AggregationStrategy,
  options: PollOptions,
  route: RouteContext,
): Processor {
  async function fetch(exchange: Exchange, poller: Poller): Promise<Exchange | undefined> {
    try {
      return await poller(options.timeout, exchange);
    } catch (error) {
      if (!options.aggregateOnException) throw error;
      const failed = exchange.copy();
      failed.body = null;
      failed.exception = toException(error);
      return failed;
    }
  }

  function merge(exchange: Exchange, polled?: Exchange): Awaitable<Exchange | undefined> {
    if (!polled) return strategy.aggregateNothing?.(exchange);
    moveCompletions(polled, exchange);
    if (polled.exception && !options.aggregateOnException) throw polled.exception;
    return strategy.aggregate(exchange, polled);
  }

  return withValue(source, (exchange, poller) => {
    if (!poller) return undefined;
    const call = async (): Promise<void> => {
      const result = await merge(exchange, await fetch(exchange, poller));
      const { headers } = exchange;
      adoptOutcome(exchange, result ?? exchange);
      if (exchange.headers === headers) return;
      headers.setAll(exchange.headers);
      exchange.headers = headers;
    };
    return withVariables(call, options, route.application)(exchange);
  });
}

export const pollEnrich = defineStep({
  name: 'pollEnrich',
  summary: 'Fetches one message from an endpoint, and merges it into this one.',
  example: '- pollEnrich: {constant: "seda:replies", timeout: 5s}',
  options: z
    .object({ ...enrichOptions, timeout: duration().default(-1).describe(WAIT) })
    .meta({ tuning: DYNAMIC_TUNING }),
  async compile(options, route) {
    const source = await endpointSource(options.expression, 'poller', options, route);
    return polling(source, (await resolveStrategy(options, route)) ?? usePolled, options, route);
  },
});

export const poll = defineStep({
  name: 'poll',
  summary: 'Fetches one message from an endpoint, in place of the body.',
  example: '- poll: {uri: "seda:replies", timeout: 5s}',
  options: z
    .object({
      uri: endpoint(),
      variableReceive,
      timeout: duration().default(20_000).describe(WAIT),
    })
    .meta({ shorthand: 'uri' }),
  async compile(options, route) {
    return polling(
      await endpointSource(options.uri, 'poller', {}, route),
      usePolled,
      options,
      route,
    );
  },
});
