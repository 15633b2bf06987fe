import type { Context } from '../core/context.js';
import { LoadError } from '../core/problems.js';

/** Runs a parser over one option of an entry, and gives its faults that option's place. */
export function within<T>(entry: object, option: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (error instanceof LoadError)
      throw new LoadError(error.code, error.message, { in: entry, option, ...error.where });
    const { message } = error as Error;
    throw new LoadError('invalid-value', `"${option}" is faulty: ${message}`, {
      in: entry,
      option,
    });
  }
}

export function invalid(entry: object, option: string, message: string): LoadError {
  return new LoadError('invalid-value', message, { in: entry, option });
}

/** Compiles each entry, and reports a faulty one without hiding the faults of the next. */
export async function compileEach<Entry, Compiled>(
  context: Context,
  entries: readonly Entry[],
  compile: (entry: Entry) => Compiled | Promise<Compiled>,
): Promise<Compiled[]> {
  const compiled: Compiled[] = [];
  for (const entry of entries) {
    try {
      compiled.push(await compile(entry));
    } catch (error) {
      if (!(error instanceof LoadError)) throw error;
      context.error(error.code, error.message, error.where);
    }
  }
  return compiled;
}
