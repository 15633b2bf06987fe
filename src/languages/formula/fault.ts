import { JavaException } from '../../core/java/exceptions.js';

/** A value that a function cannot use. The message never holds the value, which may be secret. */
export class Fault extends Error {}

export function formulaFailure(message: string): Error {
  return new JavaException('java.lang.IllegalArgumentException', message);
}

/** Runs a library's code, whose own message might quote its input. */
export function orFault<T>(message: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof Fault ? error : new Fault(message);
  }
}
