import * as z from 'zod';
import { andThen, type Awaitable } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { isBinary, toText } from '../../core/convert.js';
import { defineLanguage } from '../../core/definitions.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Expression } from '../../core/processor.js';
import { authoredTemplates } from '../../support/expressions/authored-templates.js';
import { hasSimpleFunction } from '../../support/expressions/computed-text.js';
import { compileSimple, compileSimplePredicate } from './compile.js';
import { pretty } from './functions/documents.js';
import { trimmed } from './functions/text.js';
import { map } from './terms.js';

export const simple = defineLanguage({
  name: 'simple',
  summary: 'Text with ${functions} in it, or a condition on them.',
  example: `- filter:
    simple: "\${header.amount} > 100 && \${body} contains 'rush'"
    steps:
      - setBody: {simple: "Order \${header.id} of \${date:now:yyyy-MM-dd}"}`,
  options: z.object({
    expression: z.string().describe('The template or condition.'),
    trimResult: z.boolean().default(false).describe('Removes white space around the result.'),
    pretty: z.boolean().default(false).describe('Lays out a result that is JSON or XML.'),
    nested: z
      .boolean()
      .default(false)
      .describe(
        'Evaluates a result that is itself a template from a constant, property or load().',
      ),
  }),
  compile: (options, route) =>
    andThen(compileSimple(options.expression, route), (compiled) => {
      let term = options.nested ? evaluatingAgain(compiled, route) : compiled;
      if (options.trimResult)
        term = map(term, (value, exchange) =>
          typeof value === 'string' || isBinary(value)
            ? trimmed(toText(value, exchange) ?? '')
            : value,
        );
      return options.pretty ? map(term, pretty) : term;
    }),
  compilePredicate: ({ expression }, route) => compileSimplePredicate(expression, route),
});

export const file = defineLanguage({
  ...simple,
  name: 'file',
  summary: 'Simple under its other name: the ${file:...} functions are part of both.',
  example: '- setBody: {language: {language: file, expression: "${file:name.noext}.bak"}}',
});

function evaluatingAgain(term: Expression, route: RouteContext): Expression {
  const authored = authoredTemplates(route);
  const compiled = new Map<string, Awaitable<Expression>>();
  return map(term, (value, exchange) => {
    if (typeof value !== 'string' || !hasSimpleFunction(value)) return value;
    if (!authored.has(value)) {
      throw new JavaException(
        'java.lang.IllegalArgumentException',
        'With nested, Simple evaluates only a template that is a constant, property or loaded file of the routes. This one came from a message.',
      );
    }
    const template = compiled.get(value) ?? compileSimple(value, route);
    compiled.set(value, template);
    return andThen(template, (evaluate) => evaluate(exchange));
  });
}
