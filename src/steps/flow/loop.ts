import * as z from 'zod';
import { andThen, type Awaitable, repeat } from '../../core/awaitable.js';
import { defineStep } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { expression, steps } from '../../core/options.js';
import { type Processor, runCapturing, withValue } from '../../core/processor.js';
import { compilePrepare, onPrepare } from '../../support/bean-calls.js';
import { adoptOutcome, moveCompletions } from '../../support/copies.js';
import { wholeNumber } from './whole-number.js';

export const loop = defineStep({
  name: 'loop',
  summary: 'Runs the nested steps a number of times, or while a predicate holds.',
  example: `- loop:
    constant: "3"
    steps:
      - log: "Round \${exchangeProperty.CamelLoopIndex}"`,
  options: z.object({
    expression: expression(),
    doWhile: z
      .boolean()
      .default(false)
      .describe('The expression is a predicate, tried before each round.'),
    copy: z.boolean().default(false).describe('Each round starts from the message as it came in.'),
    breakOnShutdown: z
      .boolean()
      .default(false)
      .describe('Starts no more rounds once shutdown begins.'),
    onPrepare,
    steps: steps(),
  }),
  async compile(options, route) {
    const { copy, breakOnShutdown } = options;
    const { stopping } = route.application;
    const nested = route.pipeline(options.steps);
    const prepare = await compilePrepare(options.onPrepare, route);
    const body: Processor = prepare ? withValue(prepare, nested) : nested;

    function rounds(
      exchange: Exchange,
      goesOn: (latest: Exchange, index: number) => Awaitable<boolean>,
    ): Awaitable<void> {
      let latest = exchange;
      let index = 0;
      const afterRound = (): boolean => {
        if (!copy) return !exchange.stopped;
        moveCompletions(latest, exchange);
        return !latest.stopped && !latest.exception;
      };
      const round = (wanted: boolean): Awaitable<boolean> => {
        if (!wanted || (breakOnShutdown && stopping.aborted)) return false;
        if (copy) latest = exchange.copy();
        latest.properties.set('CamelLoopIndex', index++);
        return andThen(copy ? runCapturing(latest, body) : body(latest), afterRound);
      };
      return andThen(
        repeat(() => andThen(goesOn(latest, index), round)),
        () => {
          if (latest !== exchange) adoptOutcome(exchange, latest);
        },
      );
    }

    if (options.doWhile) {
      const holds = route.predicate(options.expression);
      return (exchange) => rounds(exchange, (latest) => holds(latest));
    }
    return withValue(wholeNumber(options.expression, route, 'count'), (exchange, count) => {
      if (count === null)
        throw new JavaException(
          'org.apache.camel.NoTypeConversionAvailableException',
          'The number of rounds for the loop is null.',
        );
      exchange.properties.set('CamelLoopSize', count);
      return rounds(exchange, (_, index) => index < count);
    });
  },
});
