import * as z from 'zod';
import { defineLanguage } from '../../core/definitions.js';
import { compileGroovy } from './script.js';

export const groovy = defineLanguage({
  name: 'groovy',
  summary: 'A Groovy script, whose last statement gives the value.',
  example: `- setBody:
    groovy: body.lines.findAll { it.qty > 0 }.sum { it.qty * it.price }`,
  options: z.object({ expression: z.string().describe('The script.') }),
  compile({ expression }, route) {
    const script = compileGroovy(expression, route);
    return (exchange) => script(exchange);
  },
});
