import type { RouteContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { describeException, failureDetails } from '../../support/errors/failure-log.js';
import { type CamelLevel, toLogLevel } from '../../support/logging/levels.js';
import { shownBody } from '../../support/logging/shown-body.js';
import type { Treatment } from './treatment.js';

const BODY_CHARACTERS = 1000;

/** One failed attempt. */
export interface Failure {
  readonly exchange: Exchange;
  readonly error: Error;
  readonly treatment: Treatment;
  /** Which attempt it was, from 1. */
  readonly attempt: number;
}

export type Outcome = 'failed' | 'handled' | 'continued';

/** An error handler's records, in Camel's words, since alerts are written for those. */
export class DeliveryLog {
  constructor(private readonly route: RouteContext) {}

  attempt(failure: Failure): void {
    const { policy } = failure.treatment;
    const retries = failure.attempt - 1;
    if (!policy.logRetryAttempted || retries % Math.max(policy.retryAttemptedLogInterval, 1) !== 0)
      return;
    const words = `On delivery attempt: ${retries} caught: ${describeException(failure.error)}`;
    this.write(policy.retryAttemptedLogLevel, words, failure, { stack: policy.logRetryStackTrace });
  }

  exhausted(failure: Failure, outcome: Outcome): void {
    const { policy, destination } = failure.treatment;
    const wanted = { failed: true, handled: policy.logHandled, continued: policy.logContinued };
    if (!policy.logExhausted || !wanted[outcome]) return;
    const uri = destination?.deadLetter?.uri;
    const ending = {
      failed: '',
      handled: uri === undefined ? '. Handled' : `. Handled by DeadLetterChannel: [${uri}]`,
      continued: '. Handled and continue routing.',
    }[outcome];
    const caught = describeException(failure.error);
    const words = `Exhausted after delivery attempt: ${failure.attempt} caught: ${caught}${ending}`;
    this.write(policy.retriesExhaustedLogLevel, words, failure, {
      stack: policy.logStackTrace,
      history: policy.logExhaustedMessageHistory,
      body: policy.logExhaustedMessageBody,
    });
  }

  /** The dead letter endpoint, a hook or the clause's steps failed too. */
  newFailure(failure: Failure, error: Error, consequence: string): void {
    if (!failure.treatment.policy.logNewException) return;
    const first = describeException(failure.error);
    const words = `While dealing with ${first}, caught: ${describeException(error)}. ${consequence}`;
    this.write('WARN', words, { ...failure, error }, { stack: true });
  }

  private write(
    camelLevel: CamelLevel,
    words: string,
    { exchange, error, treatment }: Failure,
    show: { stack: boolean; history?: boolean; body?: boolean },
  ): void {
    const { log } = this.route;
    const level = toLogLevel(camelLevel);
    if (!level || !log.isEnabled(level, treatment.logName)) return;
    const details = failureDetails(exchange, error, show.history ?? false);
    const body = show.body ? { body: shownBody(log, exchange, BODY_CHARACTERS).text } : {};
    log.write(level, `Failed delivery for (ExchangeId: ${exchange.id}). ${words}`, {
      ...details,
      name: treatment.logName,
      error: show.stack ? error : undefined,
      fields: { ...details.fields, ...body },
    });
  }
}
