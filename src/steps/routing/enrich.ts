import * as z from 'zod';
import { andThen, type Awaitable } from '../../core/awaitable.js';
import { defineStep } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { expression } from '../../core/options.js';
import { runCapturing, withValue } from '../../core/processor.js';
import { resolveStrategy, strategyOptions } from '../../support/aggregation/resolve.js';
import { adoptOutcome, correlatedCopy, moveCompletions } from '../../support/copies.js';
import { DYNAMIC_TUNING, dynamicOptions, ignoreInvalid } from './dynamic-target.js';
import { endpointSource } from './endpoint-source.js';
import {
  sendingVariable,
  variableReceive,
  variableSend,
  withVariables,
} from './variable-transfer.js';

/** What enrich and pollEnrich share. */
export const enrichOptions = {
  expression: expression(),
  ...strategyOptions,
  aggregateOnException: z
    .boolean()
    .default(false)
    .describe('Gives a failure to the strategy, instead of failing the message.'),
  variableReceive,
  ignoreInvalidEndpoint: ignoreInvalid,
  ...dynamicOptions,
};

export const enrich = defineStep({
  name: 'enrich',
  summary: 'Calls an endpoint with a copy of the message, and merges the reply into it.',
  example: '- enrich: {simple: "log:prices.${header.region}", variableReceive: price}',
  options: z
    .object({
      ...enrichOptions,
      variableSend,
      shareUnitOfWork: z
        .boolean()
        .default(false)
        .describe('A failure of the call ends the message, whatever the strategy returns.'),
    })
    .meta({ tuning: DYNAMIC_TUNING }),
  async compile(options, route) {
    const { application } = route;
    const source = await endpointSource(options.expression, 'producer', options, route);
    const strategy = await resolveStrategy(options, route);

    function merge(exchange: Exchange, reply: Exchange): Awaitable<void> {
      moveCompletions(reply, exchange);
      const merges = strategy && (options.aggregateOnException || !reply.exception);
      return andThen(merges ? strategy.aggregate(exchange, reply) : reply, (result = exchange) => {
        if (options.shareUnitOfWork) result.exception ??= reply.exception;
        if (options.shareUnitOfWork && reply.handled) result.endAsHandled();
        adoptOutcome(exchange, result);
      });
    }

    return withValue(source, (exchange, producer) => {
      if (!producer) return undefined;
      const send = sendingVariable(producer, options.variableSend, application);
      const call = (): Awaitable<void> => {
        const request = correlatedCopy(exchange);
        request.pattern = 'InOut';
        return andThen(runCapturing(request, send), () => merge(exchange, request));
      };
      return withVariables(
        call,
        { variableReceive: options.variableReceive },
        application,
      )(exchange);
    });
  },
});
