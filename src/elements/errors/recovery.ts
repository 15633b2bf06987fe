import type { RouteContext } from '../../core/context.js';
import type { Exchange, Message } from '../../core/exchange.js';
import { noteFailure } from '../../core/failure.js';
import { causeChain } from '../../core/java/exceptions.js';
import type { Processor } from '../../core/processor.js';
import { markReported } from '../../support/errors/failure-log.js';
import { describeFailure, EXCEPTION_CAUGHT } from '../../support/errors/failure-properties.js';
import { type RetryWait, retryWait } from '../../support/errors/retry-wait.js';
import { DeliveryLog, type Failure, type Outcome } from './delivery-log.js';
import { restoreOriginal } from './original.js';
import { mostRedeliveries, nextDelay } from './redelivery-policy.js';
import type { Destination, Treatments } from './treatment.js';

const REDELIVERED = 'CamelRedelivered';
const COUNTER = 'CamelRedeliveryCounter';
const MAX_COUNTER = 'CamelRedeliveryMaxCounter';
const DELAY = 'CamelRedeliveryDelay';

/** The destinations that each exchange is in now. */
const visiting = new WeakMap<Exchange, Set<object>>();

/** Whether a handler nearer to the failure has had its turn. A split may have wrapped it since. */
export function isExhausted(exchange: Exchange, error: Error): boolean {
  return causeChain(error).some((cause) => exchange.isExhausted(cause));
}

/** A step to try again, with the message that it was given. */
export interface Retry {
  readonly step: Processor;
  readonly message: Message;
}

/** One route's way from a failure to its end: retries, then an onException's steps or a dead letter. */
export class Recovery {
  private readonly log: DeliveryLog;
  private readonly wait: RetryWait;

  constructor(
    private readonly treatments: Treatments,
    private readonly route: RouteContext,
  ) {
    this.log = new DeliveryLog(route);
    this.wait = retryWait(route);
  }

  async recover(exchange: Exchange, error: Error, retry: Retry | undefined): Promise<void> {
    try {
      const failure = await this.redeliver(exchange, error, retry);
      if (failure) await this.giveUp(failure);
    } catch (thrown) {
      const final = noteFailure(thrown, exchange);
      exchange.markExhausted(final);
      throw final;
    }
  }

  /** Gives the last failure, or nothing if a retry succeeded. */
  private async redeliver(
    exchange: Exchange,
    first: Error,
    retry: Retry | undefined,
  ): Promise<Failure | undefined> {
    const { trail } = exchange;
    let attempt = Number(exchange.headers.get(COUNTER)) || 0;
    let delay = 0;
    let mayWait = true;
    for (let error = first; ;) {
      const failure = await this.record(exchange, error, ++attempt);
      const { policy, onRedelivery } = failure.treatment;
      if (!retry || !mayWait || !(await shouldRetry(failure))) return failure;
      const asked = Number(exchange.headers.get(DELAY) ?? Number.NaN);
      delay = asked >= 0 ? asked : nextDelay(policy, delay, attempt);
      // A wait that shutdown cuts short still earns one last attempt.
      mayWait = await this.wait(delay, policy.allowRedeliveryWhileStopping);
      if (!mayWait && !policy.allowRedeliveryWhileStopping) return failure;
      exchange.body = retry.message.body;
      exchange.headers = retry.message.headers.copy();
      exchange.trail = trail;
      setCounter(failure, attempt);
      try {
        await onRedelivery?.(exchange);
        if (!exchange.stopped) await retry.step(exchange);
        return undefined;
      } catch (thrown) {
        error = noteFailure(thrown, exchange);
        if (isExhausted(exchange, error)) throw error;
      }
    }
  }

  private async record(exchange: Exchange, error: Error, attempt: number): Promise<Failure> {
    exchange.properties.set(EXCEPTION_CAUGHT, error);
    const treatment = await this.treatments.choose(exchange, error);
    const failure = { exchange, error, treatment, attempt };
    this.log.attempt(failure);
    setCounter(failure, attempt);
    await this.runHook(treatment.onOccurred, failure);
    return failure;
  }

  private async giveUp(failure: Failure): Promise<void> {
    const { exchange, error, treatment } = failure;
    const outcome = await outcomeOf(failure);
    if (outcome === 'failed') setCounter(failure, failure.attempt - 1);
    else {
      for (const name of [REDELIVERED, COUNTER, MAX_COUNTER]) exchange.headers.delete(name);
      exchange.rollbackOnly = false;
    }
    describeFailure(exchange, error, this.route.info);
    const { destination } = treatment;
    const isVisited = destination && !(outcome === 'continued' && destination.deadLetter);
    if (isVisited && treatment.original) restoreOriginal(exchange, treatment.original);
    await this.runHook(treatment.onPrepare, failure);
    if (isVisited) await this.visit(destination, failure);
    this.log.exhausted(failure, outcome);
    if (outcome === 'handled') exchange.endAsHandled();
    if (outcome !== 'failed') return;
    // The steps may have stopped, but a doCatch further out must still be able to run.
    exchange.stopped = exchange.handled = false;
    markReported(error);
    throw error;
  }

  private async visit({ run, key, deadLetter }: Destination, failure: Failure): Promise<void> {
    const { exchange } = failure;
    const current = visiting.get(exchange) ?? new Set();
    if (current.has(key)) throw failure.error;
    visiting.set(exchange, current.add(key));
    try {
      await run(exchange);
    } catch (thrown) {
      const error = noteFailure(thrown, exchange);
      const isDropped = deadLetter?.handlesOwnFailure ?? false;
      const consequence = isDropped
        ? 'The message is dropped; deadLetterHandleNewException: false would fail it instead.'
        : 'The message fails with the new exception.';
      this.log.newFailure(failure, error, consequence);
      if (!isDropped) throw error;
    } finally {
      current.delete(key);
    }
  }

  /** A hook that fails must not keep the message from its handler. */
  private async runHook(hook: Processor | undefined, failure: Failure): Promise<void> {
    try {
      await hook?.(failure.exchange);
    } catch (thrown) {
      this.log.newFailure(failure, noteFailure(thrown, failure.exchange), 'It is ignored.');
    }
  }
}

async function shouldRetry({ exchange, treatment, attempt }: Failure): Promise<boolean> {
  if (exchange.rollbackOnly) return false;
  if (treatment.retryWhile) return treatment.retryWhile(exchange);
  const most = mostRedeliveries(treatment.policy);
  return most < 0 || attempt <= most;
}

async function outcomeOf({ exchange, treatment }: Failure): Promise<Outcome> {
  if (await treatment.continued?.(exchange)) return 'continued';
  const isHandled = await treatment.handled?.(exchange);
  return isHandled || treatment.destination?.deadLetter ? 'handled' : 'failed';
}

function setCounter({ exchange: { headers }, treatment }: Failure, counter: number): void {
  const most = mostRedeliveries(treatment.policy);
  headers.set(REDELIVERED, counter > 0);
  headers.set(COUNTER, counter);
  if (most > 0) headers.set(MAX_COUNTER, most);
}
