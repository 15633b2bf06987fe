import * as z from 'zod';
import type { RouteContext } from '../../core/context.js';
import { defineLanguage } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { expressionNesting } from '../../core/java/limits.js';
import { LoadError } from '../../core/problems.js';
import { resultType } from '../../support/documents/result-type.js';
import { source, sourceReader } from '../../support/expressions/source.js';
import { XmlInput } from '../../support/xml/input.js';
import { namespace, prefixesOf } from '../../support/xml/namespaces.js';
import { XmlNode } from '../../support/xml/nodes.js';
import { XPathCompiler } from './compiler.js';
import { CamelEnvironment } from './environment.js';
import { RESULT_KINDS, resultShape } from './results.js';
import { asBoolean, type Value } from './values.js';

const options = z
  .object({
    expression: z.string().describe('The XPath. `$name` is a header, property or variable.'),
    source,
    resultType,
    resultQName: z
      .enum(RESULT_KINDS)
      .default('NODESET')
      .describe('The kind of result, where `resultType` does not decide it.'),
    namespace,
    saxon: z.boolean().default(false).describe('Takes the expression as XPath 3.1, not 1.0.'),
    documentType: z
      .string()
      .optional()
      .describe('The form that the input is read in. A DOM, a source or text all read alike.'),
  })
  .meta({ tuning: ['threadSafety', 'preCompile', 'logNamespaces'] });

type Options = z.output<typeof options>;

const NO_DOCUMENT = new XmlNode('document', undefined);

async function query(given: Options, route: RouteContext): Promise<(exchange: Exchange) => Value> {
  if (
    given.documentType &&
    !/^(\w+$|java\.|javax\.xml\.|org\.(w3c|xml)\.)/.test(given.documentType)
  )
    throw new LoadError('needs-java', `${given.documentType} is a Java class. Leave it out.`, {
      option: 'documentType',
    });
  const read = sourceReader(given.source, route.application);
  const prefixes = prefixesOf(given.namespace);
  if (given.saxon) {
    const { compileXPath3 } = await import('./xpath3.js');
    return compileXPath3(given.expression, prefixes, read, route);
  }
  const environment = new CamelEnvironment(prefixes, route);
  const compiler = new XPathCompiler(
    given.expression,
    environment,
    route.setting(expressionNesting),
  );
  const evaluate = compiler.whole();
  await environment.compileSimple();
  const input = XmlInput.of(route);
  const { readsDocument } = compiler;
  return (exchange) => {
    const value = readsDocument ? (read(exchange) ?? null) : null;
    const node = value === null ? NO_DOCUMENT : input.document(value, exchange);
    return evaluate({ node, position: 1, size: 1, exchange });
  };
}

export const xpath = defineLanguage({
  name: 'xpath',
  summary: 'Selects nodes and values from XML.',
  example: `- setHeader:
    name: total
    xpath:
      expression: /i:invoice/i:total
      resultType: String
      namespace:
        - key: i
          value: urn:invoice`,
  options,
  async compile(given, route) {
    const shape = resultShape(given.resultType, given.resultQName);
    const evaluate = await query(given, route);
    return (exchange) => shape(evaluate(exchange), exchange);
  },
  async compilePredicate(given, route) {
    const evaluate = await query(given, route);
    return (exchange) => asBoolean(evaluate(exchange));
  },
});
