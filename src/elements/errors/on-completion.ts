import * as z from 'zod';
import { andThen, attempt } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { defineElement } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { noteFailure } from '../../core/failure.js';
import { predicate, steps } from '../../core/options.js';
import { type Processor, withValue } from '../../core/processor.js';
import { logUnhandled } from '../../support/errors/failure-log.js';
import { EXCEPTION_CAUGHT } from '../../support/errors/failure-properties.js';
import { parallelCompletions } from '../../support/errors/settings.js';
import { WaitingMemory } from '../../support/waiting/memory.js';
import { restoreOriginal } from './original.js';

const ON_COMPLETION = 'CamelOnCompletion';

export const onCompletion = defineElement({
  name: 'onCompletion',
  summary: 'Runs steps when a message has been through a route.',
  example: `- onCompletion:
    onFailureOnly: true
    steps:
      - log: "Failed: \${exception.message}"`,
  options: z
    .object({
      mode: z
        .enum(['AfterConsumer', 'BeforeConsumer'])
        .default('AfterConsumer')
        .describe('BeforeConsumer runs before the reply is sent, and so can change it.'),
      onCompleteOnly: z.boolean().default(false).describe('Runs only after success.'),
      onFailureOnly: z.boolean().default(false).describe('Runs only after a failure.'),
      onWhen: predicate().optional().describe('Runs only if this holds.'),
      parallelProcessing: z.boolean().default(false).describe('Runs on a copy, with no waiting.'),
      useOriginalMessage: z
        .boolean()
        .default(false)
        .describe('Takes the body and headers that the message came in with.'),
      disabled: z.boolean().default(false).describe('Leaves it out.'),
      steps: steps(),
    })
    .meta({ tuning: ['executorService', 'executorServiceRef'] }),
});

export type OnCompletionOptions = z.output<typeof onCompletion.options>;

/** Adds an onCompletion to a route. */
export function withCompletion(
  inner: Processor,
  options: OnCompletionOptions,
  route: RouteContext,
): Processor {
  const finish = compileCompletion(options, route);
  if (options.mode === 'AfterConsumer')
    return (exchange) => {
      // Routes that a completion calls get none of their own, or it would never end.
      if (!exchange.properties.has(ON_COMPLETION)) exchange.onComplete(finish);
      return inner(exchange);
    };
  return (exchange) => {
    if (exchange.properties.has(ON_COMPLETION)) return inner(exchange);
    const routed = attempt(
      () => inner(exchange),
      (thrown) => {
        exchange.exception = noteFailure(thrown, exchange);
      },
    );
    return andThen(routed, () =>
      andThen(finish(exchange), () => {
        const { exception } = exchange;
        exchange.exception = undefined;
        if (exception) throw exception;
      }),
    );
  };
}

/** Runs the steps if the outcome in `exchange.exception` calls for it. Never changes that outcome. */
function compileCompletion(options: OnCompletionOptions, route: RouteContext): Processor {
  const { onCompleteOnly, onFailureOnly, onWhen, useOriginalMessage } = options;
  if (onCompleteOnly && onFailureOnly)
    route.error(
      'invalid-value',
      'onCompletion takes only one of onCompleteOnly and onFailureOnly.',
      { in: options, option: 'onFailureOnly' },
    );
  const nested = route.pipeline(options.steps);
  const begin: Processor = (exchange) => {
    if (useOriginalMessage) restoreOriginal(exchange, 'message');
    return nested(exchange);
  };
  const run = onWhen
    ? withValue(route.predicate(onWhen), (exchange, holds) => (holds ? begin(exchange) : undefined))
    : begin;

  const prepare = (target: Exchange, failure: Error | undefined): Exchange => {
    if (failure) target.properties.set(EXCEPTION_CAUGHT, failure);
    target.properties.set(ON_COMPLETION, true);
    target.route = route.info;
    target.exception = undefined;
    target.stopped = target.handled = target.rollbackOnly = false;
    return target;
  };

  const limit = route.setting(parallelCompletions);
  const memory = WaitingMemory.of(route);
  let running = 0;
  const inBackground: Processor = (copy) => {
    const isBehind = ++running > limit || (running > 1 && memory.isFull);
    memory.hold(copy);
    const ended = andThen(route.runDetached(copy, run), () => void running--);
    return isBehind ? ended : undefined;
  };

  return (exchange) => {
    const { exception, stopped, handled, rollbackOnly, route: current } = exchange;
    if (exception ? onCompleteOnly : onFailureOnly) return undefined;
    if (options.parallelProcessing) return inBackground(prepare(exchange.detach(), exception));
    // A copy keeps the steps from changing what a waiting caller gets.
    if (options.mode === 'AfterConsumer')
      return route.runDetached(prepare(exchange.detach(), exception), run);
    const ran = attempt(
      () => run(prepare(exchange, exception)),
      (thrown) => {
        logUnhandled(route.log, exchange, noteFailure(thrown, exchange));
      },
    );
    return andThen(ran, () => {
      exchange.properties.delete(ON_COMPLETION);
      Object.assign(exchange, { exception, stopped, handled, rollbackOnly, route: current });
    });
  };
}
