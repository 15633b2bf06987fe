import { andThen, type Awaitable } from '../../core/awaitable.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Processor } from '../../core/processor.js';
import type { AggregationStrategy } from '../../support/aggregation/strategy.js';
import { adoptOutcome } from '../../support/copies.js';

/** The copies of one message, and what to do with each. */
export interface Branches {
  /** The next copy, or undefined after the last. Never called again before it has answered. */
  readonly next: () => Awaitable<Exchange | undefined>;
  readonly run: Processor;
  /** Sees each copy that has ended, and may clear its failure. False ends the run with that failure. */
  readonly review?: ((copy: Exchange, index: number) => boolean) | undefined;
}

interface Rules {
  readonly stopOnException: boolean;
  readonly shareUnitOfWork: boolean;
}

/** Merges the copies of one message as they end. */
export class Gathering {
  private result: Exchange | undefined = undefined;
  private failed: Exchange | undefined = undefined;
  private abort: Error | undefined = undefined;

  constructor(
    readonly input: Exchange,
    private readonly strategy: AggregationStrategy,
    private readonly rules: Rules,
    private readonly branches: Branches,
  ) {}

  /** Whether this copy ends the run, whatever the copies before it do. */
  endsRun(copy: Exchange): boolean {
    return this.rules.stopOnException && (copy.exception !== undefined || copy.stopped);
  }

  /** Gives false if no more copies are wanted. */
  add(copy: Exchange, index: number): Awaitable<boolean> {
    if (this.branches.review?.(copy, index) === false) {
      this.abort = failureOf(copy, index);
      return false;
    }
    if (copy.exception || (copy.handled && !this.failed?.exception)) this.failed = copy;
    if (this.endsRun(copy)) {
      if (copy.exception) this.abort = failureOf(copy, index);
      else this.result = copy;
      return false;
    }
    const merged = this.strategy.aggregate(this.result, copy, this.input);
    return merged instanceof Promise
      ? merged.then((result) => this.keep(result))
      : this.keep(merged);
  }

  timedOut(index: number, timeout: number): Awaitable<void> {
    return this.strategy.timeout?.(this.result ?? this.input, index, -1, timeout);
  }

  finish(): Awaitable<void> {
    const { input, result, failed, abort } = this;
    if (failed && (abort ?? result?.exception)) input.trail = failed.trail;
    if (abort) {
      input.exception = undefined;
      throw abort;
    }
    if (!result) return undefined;
    if (failed && this.rules.shareUnitOfWork) shareFailure(failed, result);
    return andThen(this.strategy.onCompletion?.(result, input), () => {
      adoptOutcome(input, result);
    });
  }

  private keep(result: Exchange | undefined): true {
    this.result = result;
    return true;
  }
}

function shareFailure(failed: Exchange, result: Exchange): void {
  result.exception ??= failed.exception;
  if (failed.handled) result.endAsHandled();
  for (const name of ['CamelExceptionCaught', 'CamelFailureEndpoint', 'CamelFailureRouteId'])
    if (failed.properties.has(name)) result.properties.set(name, failed.properties.get(name));
}

function failureOf(copy: Exchange, index: number): Error {
  const failure = new JavaException(
    'org.apache.camel.CamelExchangeException',
    `Multicast processing failed for number ${index}. Exchange[${copy.id}]. Caused by: [${copy.exception?.name} - ${copy.exception?.message}]`,
    { cause: copy.exception },
  );
  // The error handler has had its turn, and must not run all the copies again.
  if (copy.exception && copy.isExhausted(copy.exception)) copy.markExhausted(failure);
  return failure;
}
