import { andThen } from '../../core/awaitable.js';
import type { Exchange } from '../../core/exchange.js';
import { isMap, mapEntries } from '../../core/java/maps.js';
import type { Expression } from '../../core/processor.js';
import type { ParameterLog, Transaction } from '../../core/transaction.js';
import { readingsOf } from './readings.js';
import { parameterText } from './values.js';

/*
 * A transaction knows each parameter's `log` option by the parameter's fields (`rows.id`, see
 * `fieldsOf`). Whatever reads a secret one says so with `noteRead`, and whoever evaluates a formula
 * learns from `secretReads` whether its result is derived from a secret.
 */

const MOST_SECRETS_TO_SEARCH = 64;

/** A name that has once held a secret stays secret, since a copy of the exchange may still hold it. */
export function declareLog(transaction: Transaction, fields: string, log: ParameterLog): void {
  const logs = (transaction.parameterLogs ??= new Map<string, ParameterLog>());
  if (transaction.secrets === undefined || logs.get(fields) !== 'secret') logs.set(fields, log);
  if (log === 'secret') transaction.secrets ??= new Set();
}

/** Hides a value, and each value within a list or map, in all that the transaction logs. */
export function hideValue(transaction: Transaction, value: unknown): void {
  if (Array.isArray(value)) for (const item of value) hideValue(transaction, item);
  else if (isMap(value)) for (const [, item] of mapEntries(value)) hideValue(transaction, item);
  // To hide "true" all over the log would only tell which of the two it is.
  else if (value !== null && value !== undefined && value !== '' && typeof value !== 'boolean')
    transaction.addSecret(parameterText(value));
}

const isWithin = (inner: string, outer: string): boolean =>
  inner.startsWith(outer) && (inner.length === outer.length || inner[outer.length] === '.');

/** Whether these fields are a secret parameter, a part of one, or hold one. */
export function isSecret({ secrets, parameterLogs }: Transaction, fields: string): boolean {
  if (secrets === undefined || parameterLogs === undefined) return false;
  for (const [name, log] of parameterLogs)
    if (log === 'secret' && (isWithin(name, fields) || isWithin(fields, name))) return true;
  return false;
}

/** Says that the parameter with these fields was read. */
export function noteRead({ transaction }: Exchange, fields: string): void {
  if (isSecret(transaction, fields)) transaction.secretReads++;
}

/** Says that a value was read from elsewhere, such as the body, which may have a secret in it. */
export function noteValueRead({ transaction }: Exchange, value: unknown): void {
  const { secrets } = transaction;
  if (!secrets?.size || value === null) return;
  const readings = readingsOf(parameterText(value));
  const isIn = (secret: string): boolean => readings.some((text) => text.includes(secret));
  if (secrets.size > MOST_SECRETS_TO_SEARCH || [...secrets].some(isIn)) transaction.secretReads++;
}

/** Wraps a formula, so that its result is hidden in the log if it read a secret. */
export function keepingSecrets<T>(expression: Expression<T>): Expression<T> {
  return (exchange) => {
    const { transaction } = exchange;
    const readsBefore = transaction.secretReads;
    const result = expression(exchange);
    // The first secret may arrive on the way, from the cache.
    if (transaction.secrets === undefined && !(result instanceof Promise)) return result;
    return andThen(result, (value) => {
      if (transaction.secretReads > readsBefore) hideValue(transaction, value);
      return value;
    });
  };
}
