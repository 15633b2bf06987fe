import * as z from 'zod';
import type { RouteContext } from '../core/context.js';
import { isTruthy } from '../core/convert.js';
import { defineLanguage } from '../core/definitions.js';
import { resultType } from '../support/documents/result-type.js';
import { source, sourceReader } from '../support/expressions/source.js';
import { namespace, prefixesOf } from '../support/xml/namespaces.js';
import { queryResult } from '../support/xquery/results.js';
import { compileQuery, type Query } from '../support/xquery/query.js';

const options = z.object({
  expression: z
    .string()
    .describe('The query. Declare `$in.headers.name` as external to read a header.'),
  source,
  resultType,
  namespace,
});

function queryOf(given: z.output<typeof options>, route: RouteContext): Promise<Query> {
  const prefixes = prefixesOf(given.namespace);
  return compileQuery(
    { text: given.expression, language: 'XQuery', prefixes, stripsWhiteSpace: true },
    route,
  );
}

export const xquery = defineLanguage({
  name: 'xquery',
  summary: 'Selects from XML, or builds new XML, with XQuery.',
  example: `- setBody:
    xquery: <skus>{ string-join(//line/@sku, ",") }</skus>`,
  options,
  async compile(given, route) {
    const read = sourceReader(given.source, route.application);
    const query = await queryOf(given, route);
    const shape = queryResult(query, given.resultType, 'DOM', route);
    return (exchange) => shape(query.run(read(exchange), exchange), exchange);
  },
  async compilePredicate(given, route) {
    const read = sourceReader(given.source, route.application);
    const query = await queryOf(given, route);
    return (exchange) => {
      const items = query.run(read(exchange), exchange);
      return isTruthy(items.length === 1 ? items[0] : items);
    };
  },
});
