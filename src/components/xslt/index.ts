import fs from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import type { Awaitable } from '../../core/awaitable.js';
import { encode } from '../../core/charsets.js';
import type { EndpointContext } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import { defineComponent } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { type Processor, withValue } from '../../core/processor.js';
import { loadTemplate, templateOptions } from '../../support/documents/templates.js';
import { source, sourceReader } from '../../support/expressions/source.js';
import { asLibraryNodes } from '../../support/xml/estimates.js';
import { XmlInput, xmlText } from '../../support/xml/input.js';
import { loadSaxon } from './saxon.js';
import { type Dialect, Stylesheet } from './stylesheet.js';

const options = templateOptions.extend({
  source,
  output: z
    .enum(['string', 'bytes', 'DOM', 'file'])
    .default('string')
    .describe('The form of the result. `file` writes it to the file in CamelXsltFileName.'),
  deleteOutputFile: z
    .boolean()
    .default(false)
    .describe('Deletes that file when the exchange has ended.'),
  failOnNullBody: z.boolean().default(true).describe('A message with no body fails.'),
});

type Options = z.output<typeof options>;

const TUNING = [
  'lazyStartProducer',
  'transformerFactoryClass',
  'transformerCacheSize',
  'xpathTotalOpLimit',
];

async function writeResult(exchange: Exchange, given: Options, folder: string): Promise<void> {
  const name = toText(exchange.headers.get('CamelXsltFileName'), exchange);
  const target = path.resolve(folder, name ?? '');
  if (!target.startsWith(path.join(folder, path.sep))) {
    const message = 'The header CamelXsltFileName must name a file within the folder of the routes';
    throw new JavaException('java.lang.IllegalArgumentException', message);
  }
  await fs.mkdir(path.dirname(target), { recursive: true });
  await fs.writeFile(target, exchange.body as Buffer);
  if (given.deleteOutputFile) exchange.onComplete(() => fs.rm(target, { force: true }));
}

async function transformer(
  given: Options,
  endpoint: EndpointContext,
  dialect: Dialect,
): Promise<Processor> {
  let isLoading = true;
  const stylesheetFor = await loadTemplate(given, endpoint, {
    headers: ['CamelXsltStylesheet', 'CamelXsltResourceUri'],
    async compile(file, files) {
      const stylesheet = new Stylesheet(await loadSaxon(endpoint), file, files, endpoint, dialect);
      if (isLoading && !endpoint.dynamic) stylesheet.warnOfUnknownFunctions();
      return stylesheet;
    },
  });
  isLoading = false;
  const read = sourceReader(given.source, endpoint.application);
  const input = XmlInput.of(endpoint);
  const { output } = given;
  return withValue(stylesheetFor, (exchange, stylesheet): Awaitable<void> => {
    const value = read(exchange) ?? (given.failOnNullBody ? null : '<empty/>');
    const result = stylesheet.transform(xmlText(value, exchange, asLibraryNodes), exchange);
    if (output === 'string') exchange.body = result;
    else if (output === 'DOM') exchange.body = input.document(result, exchange);
    else exchange.body = encode(result, stylesheet.encoding);
    return output === 'file'
      ? writeResult(exchange, given, endpoint.application.folder)
      : undefined;
  });
}

export const xslt = defineComponent({
  name: 'xslt',
  summary: 'Transforms an XML body with a stylesheet, whose parameters are the headers.',
  example: '- to: xslt:invoice.xsl',
  path: 'resourceUri',
  options: options.meta({ tuning: TUNING }),
  producer: (given, endpoint) => transformer(given, endpoint, { likeXalan: true }),
});

export const xsltSaxon = defineComponent({
  name: 'xslt-saxon',
  summary: 'Transforms an XML or JSON body with an XSLT 3.0 stylesheet.',
  example: '- to: xslt-saxon:invoice.xsl',
  path: 'resourceUri',
  options: options
    .extend({
      useJsonBody: z
        .boolean()
        .default(false)
        .describe('The body is JSON, which the stylesheet sees as json-to-xml() gives it.'),
    })
    .meta({ tuning: [...TUNING, 'allowStAX', 'secureProcessing'] }),
  producer: (given, endpoint) =>
    transformer(given, endpoint, { likeXalan: false, readsJson: given.useJsonBody }),
});
