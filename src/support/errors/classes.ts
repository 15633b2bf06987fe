import type { Bean, Context } from '../../core/context.js';
import { causeChain, inheritanceDistance, isKnownException } from '../../core/java/exceptions.js';
import { LoadError, type Where } from '../../core/problems.js';

/** The user's module that stands for an exception class; undefined for a class that camelts knows. */
export async function findExceptionClass(
  className: string,
  context: Context,
  where: Where,
): Promise<Bean | undefined> {
  if (isKnownException(className)) return undefined;
  const bean = await context.bean(`#class:${className}`, where);
  if (bean.isUserCode) return bean;
  throw new LoadError('invalid-value', `${className} is not an exception class.`, where);
}

/** Checks a list of class names to catch, and gives them trimmed. */
export function checkExceptionClasses(written: readonly string[], context: Context): string[] {
  return written.map((name, index) => {
    const className = name.trim();
    if (!isKnownException(className))
      context.afterCompile(async () => {
        await findExceptionClass(className, context, { in: written, option: index });
      });
    return className;
  });
}

/** Whether the error, or one of its causes, is of one of the classes. */
export function isCausedBy(error: Error, classNames: readonly string[]): boolean {
  return causeChain(error).some((link) =>
    classNames.some((name) => inheritanceDistance(link, name) !== undefined),
  );
}
