import * as z from 'zod';
import type { RouteContext } from '../core/context.js';
import { isTruthy } from '../core/convert.js';
import { defineLanguage } from '../core/definitions.js';
import { type Expression, withValue } from '../core/processor.js';
import { compileJsonata } from '../support/documents/jsonata.js';
import { jsonResult, resultType } from '../support/documents/result-type.js';
import { source, sourceReader } from '../support/expressions/source.js';

const options = z.object({
  expression: z
    .string()
    .describe('The expression. It may read $headers, $variables and $exchangeProperties.'),
  source,
  resultType,
});

async function valueOf(given: z.output<typeof options>, route: RouteContext): Promise<Expression> {
  const read = sourceReader(given.source, route.application);
  const query = await compileJsonata(given.expression, route);
  return (exchange) => query(read(exchange), exchange);
}

export const jsonata = defineLanguage({
  name: 'jsonata',
  summary: 'Selects from JSON, or reshapes it, with JSONata.',
  example: `- setHeader:
    name: total
    jsonata: $sum(lines.(price * quantity))`,
  options,
  async compile(given, route) {
    const shape = jsonResult(given.resultType);
    return withValue(await valueOf(given, route), (exchange, value) => shape(value, exchange));
  },
  compilePredicate: async (given, route) =>
    withValue(await valueOf(given, route), (_, value) => value !== 0 && isTruthy(value)),
});
