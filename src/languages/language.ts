import * as z from 'zod';
import type { RouteContext } from '../core/context.js';
import { defineLanguage } from '../core/definitions.js';
import type { ExpressionModel } from '../core/model.js';

const options = z.object({
  language: z.string().describe('The name of the language.'),
  expression: z.string().describe('The expression, in that language.'),
});

function inner(
  { language, expression }: z.output<typeof options>,
  route: RouteContext,
): Promise<ExpressionModel> {
  return route.inline(language, { expression, trim: false }, { option: 'expression' });
}

export const language = defineLanguage({
  name: 'language',
  summary: 'An expression in a language that is given by name.',
  example: '- setBody: {language: {language: simple, expression: "Hello ${body}"}}',
  options,
  compile: async (written, route) => route.expression(await inner(written, route)),
  compilePredicate: async (written, route) => route.predicate(await inner(written, route)),
});
