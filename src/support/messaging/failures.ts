import { JavaException, toException } from '../../core/java/exceptions.js';

/** A send that found no broker. The message is not at fault, so its consumer keeps it. */
export class BrokerUnavailable extends JavaException {}

export function isOutage(error: unknown): boolean {
  for (let depth = 0; error instanceof Error && depth < 10; depth++, error = error.cause)
    if (error instanceof BrokerUnavailable) return true;
  return false;
}

/** Clients wrap the telling error in vague ones, and Node's own for `localhost` has no message. */
export function reasonOf(thrown: unknown): string {
  let error = toException(thrown);
  for (let depth = 0; depth < 10; depth++) {
    const inner: unknown =
      error instanceof AggregateError ? (error.errors as unknown[]).findLast(Boolean) : error.cause;
    if (!(inner instanceof Error)) break;
    error = inner;
  }
  return (error.message || error.name).replace(/\.$/, '');
}

/** The pause after this many failures in a row. */
export function backOff(failures: number, longest = 5000): number {
  return Math.min(100 * 2 ** (failures - 1), longest);
}
