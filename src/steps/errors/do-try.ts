import * as z from 'zod';
import { andThen, attempt, type Awaitable, ensure } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { defineStep } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { noteFailure } from '../../core/failure.js';
import { predicate, steps } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import type { Predicate, Processor } from '../../core/processor.js';
import { checkExceptionClasses, isCausedBy } from '../../support/errors/classes.js';
import {
  describeFailure,
  EXCEPTION_CAUGHT,
  forgetFailurePlace,
} from '../../support/errors/failure-properties.js';

const EXCEPTION_HANDLED = 'CamelExceptionHandled';

const disabled = z.boolean().default(false).describe('Leaves the clause out.');

const CATCH = z
  .object({
    exception: z.array(z.string()).describe('The classes to catch, with their subclasses.'),
    onWhen: predicate().optional().describe('Catches only if this holds too.'),
    disabled,
    steps: steps(),
  })
  .meta({ camelModel: 'doCatch' });

const FINALLY = z
  .object({ disabled, steps: steps() })
  .meta({ camelModel: 'doFinally', shorthand: 'steps' });

interface Catch {
  readonly classNames: readonly string[];
  readonly onWhen: Predicate | undefined;
  readonly run: Processor;
}

export const doTry = defineStep({
  name: 'doTry',
  summary: "Catches failures of the nested steps, in place of the route's error handler.",
  example: `- doTry:
    steps:
      - throwException: {exceptionType: java.io.IOException, message: No disk}
    doCatch:
      - exception: [java.io.IOException]
        steps:
          - log: "Not saved: \${exception.message}"
    doFinally:
      steps:
        - log: Done either way`,
  options: z.object({
    steps: steps(),
    doCatch: z.array(CATCH).default([]).describe('The first clause that matches a failure runs.'),
    doFinally: FINALLY.optional().describe('Runs last, whether or not something failed.'),
  }),
  compile({ steps: tried, doCatch, doFinally }, route) {
    if (doCatch.length === 0 && !doFinally)
      throw new LoadError('missing-option', 'doTry needs a doCatch or a doFinally.');
    const body = route.pipeline(tried);
    const clauses = doCatch
      .filter((clause) => !clause.disabled)
      .map((clause) => ({
        classNames: checkExceptionClasses(clause.exception, route),
        onWhen: clause.onWhen && route.predicate(clause.onWhen),
        run: route.pipeline(clause.steps),
      }));
    const last = doFinally && !doFinally.disabled ? route.pipeline(doFinally.steps) : undefined;
    return tryBlock(body, clauses, last, route);
  },
});

function tryBlock(
  body: Processor,
  clauses: readonly Catch[],
  last: Processor | undefined,
  { info }: RouteContext,
): Processor {
  function catchFrom(first: number, exchange: Exchange, error: Error): Awaitable<void> {
    const clause = clauses[first];
    if (!clause) throw error;
    if (!isCausedBy(error, clause.classNames)) return catchFrom(first + 1, exchange, error);
    return andThen(clause.onWhen?.(exchange) ?? true, (matches) => {
      if (!matches) return catchFrom(first + 1, exchange, error);
      exchange.clearExhausted();
      exchange.properties.set(EXCEPTION_HANDLED, true);
      return andThen(clause.run(exchange), () => {
        // A catch can react to a rollback, but not undo it.
        if (exchange.rollbackOnly && !exchange.stopped) throw error;
      });
    });
  }

  function recover(exchange: Exchange, thrown: unknown): Awaitable<void> {
    const error = noteFailure(thrown, exchange);
    const { properties } = exchange;
    const isNested = properties.has(EXCEPTION_HANDLED);
    describeFailure(exchange, error, info);
    const caught = (): Awaitable<void> => catchFrom(0, exchange, error);
    return ensure(
      () => (last ? withFinally(exchange, caught, last) : caught()),
      () => {
        if (isNested) return;
        properties.delete(EXCEPTION_HANDLED);
        forgetFailurePlace(exchange);
      },
    );
  }

  const succeed = (exchange: Exchange): Awaitable<void> => last && runFinally(exchange, last);

  return (exchange) => {
    let waiting: Awaitable<void>;
    try {
      waiting = body(exchange);
    } catch (thrown) {
      return recover(exchange, thrown);
    }
    if (waiting === undefined) return succeed(exchange);
    return waiting.then(
      () => succeed(exchange),
      (thrown: unknown) => recover(exchange, thrown),
    );
  };
}

function withFinally(
  exchange: Exchange,
  action: () => Awaitable<void>,
  last: Processor,
): Awaitable<void> {
  let failure: Error | undefined;
  const ended = attempt(action, (thrown) => {
    failure = noteFailure(thrown, exchange);
    exchange.properties.set(EXCEPTION_CAUGHT, failure);
  });
  return andThen(ended, () =>
    andThen(runFinally(exchange, last), () => {
      if (failure) throw failure;
    }),
  );
}

/** As in Camel, `stop` skips it. A failure that a called route has handled does not. */
function runFinally(exchange: Exchange, last: Processor): Awaitable<void> {
  if (!exchange.handled) return last(exchange);
  exchange.stopped = exchange.handled = false;
  return andThen(last(exchange), () => {
    exchange.endAsHandled();
  });
}
