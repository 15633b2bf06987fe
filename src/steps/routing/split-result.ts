import * as z from 'zod';
import type { Exchange } from '../../core/exchange.js';
import { LoadError } from '../../core/problems.js';

export const toleranceOptions = {
  maxFailedRecords: z
    .int()
    .min(0)
    .optional()
    .describe('Tolerates failed parts, and gives up at this many.'),
  errorThreshold: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe('Tolerates failed parts, and gives up when they reach this share of those so far.'),
};

interface Tolerance {
  readonly maxFailedRecords?: number | undefined;
  readonly errorThreshold?: number | undefined;
}

/** Whether the split tolerates failed parts. */
export function checkTolerance(options: Tolerance & { stopOnException: boolean }): boolean {
  const tolerant = (options.maxFailedRecords ?? 0) > 0 || (options.errorThreshold ?? 0) > 0;
  if (!tolerant || !options.stopOnException) return tolerant;
  const message = 'stopOnException cannot go with maxFailedRecords or errorThreshold.';
  throw new LoadError('invalid-value', message, { option: 'stopOnException' });
}

/** The `CamelSplitResult` property: how a split that tolerates failures went. */
export class SplitResult {
  readonly failures: { index: number; exception: Error }[] = [];
  processedItems = 0;
  aborted = false;
  readonly #tolerance: Tolerance;
  readonly #size: number | undefined;

  constructor(tolerance: Tolerance, size: number | undefined) {
    this.#tolerance = tolerance;
    this.#size = size;
  }

  get totalItems(): number {
    return this.#size ?? this.processedItems;
  }

  get failureCount(): number {
    return this.failures.length;
  }

  get successCount(): number {
    return this.processedItems - this.failureCount;
  }

  /** Counts a part that has ended, and clears its failure unless that is one too many. */
  review(part: Exchange, index: number): boolean {
    this.processedItems++;
    if (!part.exception) return true;
    const count = this.failures.push({ index, exception: part.exception });
    const { maxFailedRecords = 0, errorThreshold = 0 } = this.#tolerance;
    this.aborted =
      (maxFailedRecords > 0 && count >= maxFailedRecords) ||
      (errorThreshold > 0 && count / this.processedItems >= errorThreshold);
    if (!this.aborted) part.exception = undefined;
    return !this.aborted;
  }

  toString(): string {
    return `SplitResult[total=${this.totalItems}, processed=${this.processedItems}, success=${this.successCount}, failures=${this.failureCount}, aborted=${this.aborted}]`;
  }
}
