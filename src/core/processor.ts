import { type Awaitable, attempt, repeat } from './awaitable.js';
import type { Exchange } from './exchange.js';
import { noteFailure } from './failure.js';
import { toException } from './java/exceptions.js';
import { extendTrail, type StepInfo } from './trail.js';

/** Does one thing to an exchange. It fails by throwing, and returns a promise only if it waits. */
export type Processor = (exchange: Exchange) => Awaitable<void>;

/** Gives a value, or a promise of one if it has to wait (an async bean, a cache). */
export type Expression<T = unknown> = (exchange: Exchange) => Awaitable<T>;

export type Predicate = Expression<boolean>;

export interface CompiledStep {
  readonly info: StepInfo;
  readonly processor: Processor;
}

export const doNothing: Processor = () => undefined;

/** Evaluates an expression and hands its value on, waiting only if the expression does. */
export function withValue<T, R = void>(
  expression: Expression<T>,
  use: (exchange: Exchange, value: T) => Awaitable<R>,
): Expression<R> {
  return (exchange) => {
    const value = expression(exchange);
    return value instanceof Promise
      ? value.then((arrived) => use(exchange, arrived))
      : use(exchange, value);
  };
}

/** Runs steps in order, until one throws or the exchange is stopped. */
export function chain(steps: readonly CompiledStep[]): Processor {
  function runFrom(exchange: Exchange, first: number): Awaitable<void> {
    for (let index = first; index < steps.length && !exchange.stopped; index++) {
      const step = steps[index] as CompiledStep;
      exchange.trail = extendTrail(exchange.trail, step.info);
      const waiting = step.processor(exchange);
      if (waiting === undefined) continue;
      return index === steps.length - 1 ? waiting : resume(waiting, exchange, index + 1);
    }
    return undefined;
  }
  // Apart from the loop, so that the synchronous path allocates no closure.
  function resume(waiting: Promise<void>, exchange: Exchange, next: number): Promise<void> {
    return waiting.then(() => runFrom(exchange, next));
  }
  return (exchange) => runFrom(exchange, 0);
}

/** Runs a processor and leaves its failure in `exchange.exception`. Never throws. */
export function runCapturing(exchange: Exchange, processor: Processor): Awaitable<void> {
  try {
    const waiting = processor(exchange);
    return waiting === undefined ? undefined : waiting.catch(failureRecorder(exchange));
  } catch (error) {
    exchange.exception = noteFailure(error, exchange);
    return undefined;
  }
}

/** Runs the completions of an exchange that has ended. One that fails fails the exchange. Never throws. */
export function complete(exchange: Exchange): Awaitable<void> {
  return exchange.completions === undefined ? undefined : runCompletions(exchange);
}

/** The whole life of an exchange or a copy: the processor, then its completions. Never throws. */
export function runToCompletion(exchange: Exchange, processor: Processor): Awaitable<void> {
  const waiting = runCapturing(exchange, processor);
  return waiting === undefined ? complete(exchange) : completeAfter(waiting, exchange);
}

function completeAfter(waiting: Promise<void>, exchange: Exchange): Promise<void> {
  return waiting.then(() => complete(exchange));
}

function runCompletions(exchange: Exchange): Awaitable<void> {
  return repeat(() => {
    const completion = exchange.completions?.pop();
    if (!completion) return false;
    const waiting = attempt(
      () => completion(exchange),
      (error) => {
        exchange.exception ??= toException(error);
      },
    );
    return waiting instanceof Promise ? waiting.then(() => true) : true;
  });
}

function failureRecorder(exchange: Exchange): (error: unknown) => void {
  return (error) => {
    exchange.exception = noteFailure(error, exchange);
  };
}
