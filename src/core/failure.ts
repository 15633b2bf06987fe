import type { Exchange } from './exchange.js';
import { causeChain, toException } from './java/exceptions.js';
import type { Trail } from './trail.js';
import type { Transaction } from './transaction.js';

const origins = new WeakMap<Error, { transaction: Transaction; trail: Trail | undefined }>();

/**
 * Whatever was thrown, as an Error. Remembers the steps that led to it when it is first seen,
 * since by the time it is logged the part of a split is gone, or a `doFinally` has run.
 */
export function noteFailure(thrown: unknown, { transaction, trail }: Exchange): Error {
  const error = toException(thrown);
  if (origins.get(error)?.transaction !== transaction) origins.set(error, { transaction, trail });
  return error;
}

/** The steps up to the one that caused a failure. */
export function failureTrail(error: Error, exchange: Exchange): Trail | undefined {
  const origin = causeChain(error)
    .map((link) => origins.get(link))
    .findLast((found) => found?.transaction === exchange.transaction);
  return origin?.trail ?? exchange.trail;
}
