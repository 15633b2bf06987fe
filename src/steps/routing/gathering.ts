import { andThen, type Awaitable } from '../../core/awaitable.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Processor } from '../../core/processor.js';
import type { AggregationStrategy } from '../../support/aggregation/strategy.js';

/** The copies of one message, and what to do with each. */
export interface Branches {
  /** The next copy, or undefined after the last. Never called again before it has answered. */
  readonly next: () => Awaitable<Exchange | undefined>;
  readonly run: Processor;
  /** Sees each copy that has ended, and may clear its failure. An error that it gives ends the run. */
  readonly review?: ((copy: Exchange, index: number) => Error | undefined) | undefined;
}

interface Rules {
  readonly stopOnException: boolean;
  readonly shareUnitOfWork: boolean;
}

const CORRELATION_ID = 'CamelCorrelationId';

/** A copy that knows which exchange it came from. */
export function correlatedCopy(exchange: Exchange): Exchange {
  const copy = exchange.copy();
  copy.properties.set(CORRELATION_ID, exchange.id);
  return copy;
}

/** Makes the outcome of a copy that of the exchange which waited for it, a failure included. */
export function adoptOutcome(exchange: Exchange, result: Exchange): void {
  const { exception } = result;
  if (result === exchange) exchange.exception = undefined;
  else {
    result.properties.delete(CORRELATION_ID);
    exchange.takeResult(result);
    exchange.stopped = result.stopped;
    if (exception) exchange.trail = result.trail;
  }
  if (exception) throw exception;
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
    this.abort = this.branches.review?.(copy, index);
    if (this.abort) return false;
    if (copy.exception) this.failed = copy;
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
    if (this.rules.shareUnitOfWork) result.exception ??= failed?.exception;
    return andThen(this.strategy.onCompletion?.(result, input), () => {
      adoptOutcome(input, result);
    });
  }

  private keep(result: Exchange | undefined): true {
    this.result = result;
    return true;
  }
}

function failureOf(copy: Exchange, index: number): Error {
  return new JavaException(
    'org.apache.camel.CamelExchangeException',
    `Multicast processing failed for number ${index}. Exchange[${copy.id}]. Caused by: [${copy.exception?.name} - ${copy.exception?.message}]`,
    { cause: copy.exception },
  );
}
