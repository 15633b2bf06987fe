import * as z from 'zod';
import { defineLanguage } from '../core/definitions.js';
import { noteAuthored } from '../support/expressions/authored-templates.js';

export const constant = defineLanguage({
  name: 'constant',
  summary: 'A fixed text.',
  example: '- setBody: {constant: Hello}',
  options: z.object({ expression: z.string().describe('The text, taken as it is.') }),
  compile({ expression }, route) {
    noteAuthored(route, expression);
    return () => expression;
  },
});
