import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { JavaException } from '../../core/java/exceptions.js';
import { predicate } from '../../core/options.js';
import { withValue } from '../../core/processor.js';

export const validate = defineStep({
  name: 'validate',
  summary: 'Fails a message that does not match, with a ValidationException.',
  example: '- validate: {simple: "${header.age} >= 18"}',
  options: z.object({ expression: predicate() }),
  compile({ expression }, route) {
    const text = expression.options.expression;
    const condition = typeof text === 'string' ? text.trim() : expression.name;
    return withValue(route.predicate(expression), (exchange, holds) => {
      if (holds) return;
      throw new JavaException(
        'org.apache.camel.support.processor.PredicateValidationException',
        `Validation failed for Predicate[${condition}]. Exchange[${exchange.id}]`,
      );
    });
  },
});
