import * as z from 'zod';
import { defineComponent } from '../core/definitions.js';
import { filesAtLoad, filesAtRun } from '../support/documents/files.js';
import { resultType } from '../support/documents/result-type.js';
import { source, sourceReader } from '../support/expressions/source.js';
import { prefixesOf } from '../support/xml/namespaces.js';
import { queryResult, RESULT_FORMATS } from '../support/xquery/results.js';
import { compileQuery } from '../support/xquery/query.js';

export const xquery = defineComponent({
  name: 'xquery',
  summary: 'Replaces an XML body with the result of the XQuery in a file.',
  example: '- to: xquery:summary.xq',
  path: 'resourceUri',
  options: z
    .object({
      resourceUri: z.string().describe('The file that holds the query.'),
      source,
      resultType,
      resultsFormat: z
        .enum(RESULT_FORMATS)
        .default('DOM')
        .describe('The form of the result. String gives only its text.'),
      stripsAllWhiteSpace: z
        .boolean()
        .default(true)
        .describe('Drops the white space between the elements of the input.'),
    })
    .meta({ tuning: ['lazyStartProducer', 'allowStAX'] }),
  async producer(given, endpoint) {
    const files = endpoint.dynamic ? filesAtRun(endpoint) : filesAtLoad(endpoint);
    const file = files.read(given.resourceUri);
    const query = await compileQuery(
      {
        text: file.text,
        file,
        language: 'XQuery',
        prefixes: prefixesOf([]),
        stripsWhiteSpace: given.stripsAllWhiteSpace,
      },
      endpoint,
    );
    const read = sourceReader(given.source, endpoint.application);
    const shape = queryResult(query, given.resultType, given.resultsFormat, endpoint);
    return (exchange) => {
      exchange.body = shape(query.run(read(exchange), exchange), exchange);
    };
  },
});
