import type { Awaitable } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { JavaException } from '../../core/java/exceptions.js';
import { LoadError } from '../../core/problems.js';
import { type Expression, withValue } from '../../core/processor.js';

export function hasSimpleFunction(text: string): boolean {
  return text.includes('${') || text.includes('$simple{');
}

/**
 * For an option that is mostly fixed text, but may hold Simple functions. `prepare` runs at load
 * for fixed text, and otherwise for each message.
 */
export function preparedText<T>(
  route: RouteContext,
  option: string,
  text: string,
  prepare: (text: string) => T,
): Awaitable<Expression<T>> {
  if (!hasSimpleFunction(text)) {
    try {
      const prepared = prepare(text);
      return () => prepared;
    } catch (error) {
      if (!(error instanceof JavaException)) throw error;
      throw new LoadError('invalid-value', error.message, { option });
    }
  }
  return route
    .inline('simple', { expression: text, trim: false }, { option })
    .then((model) => withValue(route.text(model), (_, computed) => prepare(computed ?? '')));
}
