import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { JavaException } from '../../core/java/exceptions.js';
import { LoadError } from '../../core/problems.js';

export const rollback = defineStep({
  name: 'rollback',
  summary: 'Ends the message and marks its transaction for rollback. It is never redelivered.',
  example: '- rollback: {message: Over the credit limit}',
  options: z
    .object({
      message: z.string().default('Intended rollback').describe("The exception's message."),
      markRollbackOnly: z.boolean().default(false).describe('Stops without an exception.'),
      markRollbackOnlyLast: z
        .boolean()
        .default(false)
        .describe('Stops without an exception, and marks only the innermost transaction.'),
    })
    .meta({ shorthand: 'message' }),
  compile({ message, markRollbackOnly, markRollbackOnlyLast }) {
    if (markRollbackOnly && markRollbackOnlyLast)
      throw new LoadError(
        'invalid-value',
        'rollback takes only one of markRollbackOnly and markRollbackOnlyLast.',
      );
    return (exchange) => {
      exchange.rollbackOnly = true;
      if (!markRollbackOnly && !markRollbackOnlyLast)
        throw new JavaException(
          'org.apache.camel.RollbackExchangeException',
          `${message}. Exchange[${exchange.id}]`,
        );
      if (markRollbackOnlyLast) exchange.properties.set('CamelRollbackOnlyLast', true);
      exchange.stopped = true;
    };
  },
});
