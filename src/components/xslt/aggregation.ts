import * as z from 'zod';
import { type BeanTypeDefinition, defineBeanType } from '../../core/definitions.js';
import type { AggregationStrategy } from '../../support/aggregation/strategy.js';
import { filesAtLoad } from '../../support/documents/files.js';
import { asLibraryNodes } from '../../support/xml/estimates.js';
import { XmlInput, xmlText } from '../../support/xml/input.js';
import { loadSaxon } from './saxon.js';
import { Stylesheet } from './stylesheet.js';

function strategyType(name: string, likeXalan: boolean): BeanTypeDefinition {
  return defineBeanType({
    name,
    summary: 'Merges XML bodies with a stylesheet, which gets each new one as a parameter.',
    example: `- beans:
    - name: merge
      type: ${name}
      constructors: {0: merge.xsl}`,
    implements: ['org.apache.camel.AggregationStrategy'],
    constructorOptions: ['xslFile'],
    options: z.object({
      xslFile: z.string().describe('The stylesheet, which transforms the result so far.'),
      propertyName: z
        .string()
        .default('new-exchange')
        .describe('The parameter that holds the new body.'),
    }),
    async create({ xslFile, propertyName }, context): Promise<AggregationStrategy> {
      const files = filesAtLoad(context);
      const file = files.read(xslFile);
      const stylesheet = new Stylesheet(await loadSaxon(context), file, files, context, {
        likeXalan,
      });
      const input = XmlInput.of(context);
      return {
        aggregate(aggregated, incoming) {
          if (!aggregated) return incoming;
          aggregated.properties.set(propertyName, input.document(incoming.body, incoming));
          try {
            aggregated.body = stylesheet.transform(
              xmlText(aggregated.body, aggregated, asLibraryNodes),
              aggregated,
            );
          } finally {
            aggregated.properties.delete(propertyName);
          }
          return aggregated;
        },
      };
    },
  });
}

export const xsltStrategy = strategyType(
  'org.apache.camel.component.xslt.XsltAggregationStrategy',
  true,
);

export const xsltSaxonStrategy = strategyType(
  'org.apache.camel.component.xslt.saxon.XsltSaxonAggregationStrategy',
  false,
);
