import * as z from 'zod';
import { defineLanguage } from '../../core/definitions.js';
import { compileJs } from './script.js';

export const js = defineLanguage({
  name: 'js',
  summary: 'A JavaScript script, whose last statement gives the value.',
  example: `- setBody:
    js: body.lines.filter((line) => line.qty > 0).map((line) => line.sku)`,
  options: z.object({ expression: z.string().describe('The script.') }),
  compile({ expression }, route) {
    const script = compileJs(expression, route);
    return (exchange) => script(exchange);
  },
});
