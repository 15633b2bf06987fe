import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { JavaException, resolveException, toException } from '../../core/java/exceptions.js';
import { template } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { type Expression, withValue } from '../../core/processor.js';
import { findExceptionClass } from '../../support/errors/classes.js';

type ErrorClass = new (message?: string) => unknown;

export const throwException = defineStep({
  name: 'throwException',
  summary: 'Fails the message with an exception.',
  example: `- throwException:
    exceptionType: java.lang.IllegalArgumentException
    message: "No such order: \${header.id}"`,
  options: z.object({
    exceptionType: z
      .string()
      .optional()
      .describe('A Java exception class, or a class that a module of yours exports.'),
    message: template().optional().describe("The exception's message."),
    ref: z.string().optional().describe('A bean that is the exception, in place of a class.'),
  }),
  async compile({ exceptionType, message, ref }, route) {
    if (ref !== undefined) {
      const bean = await route.bean(ref, { option: 'ref' });
      return () => {
        throw toException(bean.value);
      };
    }
    if (exceptionType === undefined)
      throw new LoadError('missing-option', 'throwException needs "exceptionType" or "ref".');
    const text: Expression<string | null> = message ? route.text(message) : () => null;
    const own = await findExceptionClass(exceptionType, route, { option: 'exceptionType' });
    const className = resolveException(exceptionType) ?? exceptionType;
    return withValue(text, (_, words) => {
      if (!own) throw new JavaException(className, words ?? undefined);
      const type = (own.value as object).constructor as ErrorClass;
      throw toException(new type(words ?? undefined));
    });
  },
});
