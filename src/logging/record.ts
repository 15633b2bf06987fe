import type { LogDetails } from '../core/log.js';
import { fileAndLine, type Position } from '../core/source.js';
import type { Transaction } from '../core/transaction.js';
import { MASK } from '../support/logging/masks.js';
import { describeError } from './errors.js';
import type { Masker } from './mask/masker.js';

const DEEPEST_FIELD = 16;
const RESERVED = new Set(['level', 'time', 'msg', '__proto__']);
const sources = new WeakMap<Position, string>();

/** What a record holds beside its level, time and message, masked. */
export function fieldsOf(
  { exchange, at, name, error, fields }: LogDetails,
  masker: Masker,
  withInternalFrames: boolean,
): Record<string, unknown> {
  const transaction = exchange?.transaction;
  const step = exchange?.trail?.step;
  const routeId = (exchange?.route ?? step?.route)?.id;
  const place = at ?? step?.at ?? exchange?.route?.at;
  const record: Record<string, unknown> = {
    routeId,
    exchangeId: exchange?.id,
    transactionId: transaction?.id,
    traceId: exchange?.span?.traceId,
    spanId: exchange?.span?.spanId,
    source: place && sourceOf(place),
  };
  if (name !== undefined && name !== routeId) record.logger = masker.mask(name, transaction);
  if (error) record.error = masked(describeError(error, withInternalFrames), masker, transaction);
  if (!fields) return record;
  for (const [key, value] of Object.entries(fields)) {
    if (RESERVED.has(key)) continue;
    record[key] = masker.isMaskedKey(key) ? MASK : masked(value, masker, transaction);
  }
  return record;
}

function sourceOf(at: Position): string {
  let source = sources.get(at);
  if (source === undefined) sources.set(at, (source = fileAndLine(at)));
  return source;
}

function masked(value: unknown, masker: Masker, transaction?: Transaction, depth = 0): unknown {
  if (typeof value === 'string') return masker.mask(value, transaction);
  if (typeof value === 'number' || typeof value === 'bigint') {
    const shown = masker.mask(String(value), transaction);
    return shown === String(value) ? value : shown;
  }
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (depth === DEEPEST_FIELD) return '…';
  if (Buffer.isBuffer(value)) return masker.mask(value.toString(), transaction);
  const inner = (item: unknown): unknown => masked(item, masker, transaction, depth + 1);
  if (Array.isArray(value)) return value.map(inner);
  const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(
    entries.map(([key, item]) => [
      masker.mask(String(key), transaction),
      masker.isMaskedKey(String(key), transaction) ? MASK : inner(item),
    ]),
  );
}
