import * as z from 'zod';
import { type Awaitable, attempt } from '../../core/awaitable.js';
import { decode, isKnownCharset, withoutBom } from '../../core/charsets.js';
import type { EndpointContext } from '../../core/context.js';
import { isBinary, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { boundedCache } from '../../core/java/bounded-cache.js';
import { MessageView } from '../../core/java/methods.js';
import { LoadError } from '../../core/problems.js';
import type { Expression } from '../../core/processor.js';
import { SourceFile } from '../../core/source.js';
import { asFailure, type Decoder, type Files, filesAtLoad, filesAtRun } from './files.js';

/** What the components that apply a file to each message have in common. */
export const templateOptions = z.object({
  resourceUri: z.string().describe('The file.'),
  allowTemplateFromHeader: z
    .boolean()
    .default(false)
    .describe(
      'A header may hold the template, or name its file. Only for messages that you trust.',
    ),
  contentCache: z
    .boolean()
    .default(true)
    .describe('When false, the file is read again for each message.'),
});

export const textTemplateOptions = templateOptions.extend({
  allowContextMapAll: z
    .boolean()
    .default(false)
    .describe(
      'The template also sees `exchange`, `exchangeProperties`, `request` and `exception`.',
    ),
  encoding: z.string().optional().describe('The character set of the file.'),
});

export interface TemplateKind<T> {
  /** The headers that may hold a template, and the name of one. */
  readonly headers: readonly [content: string, location: string];
  readonly compile: (file: SourceFile, files: Files) => Awaitable<T>;
}

function decoderOf(encoding: string | undefined): Decoder | undefined {
  if (encoding === undefined) return undefined;
  if (isKnownCharset(encoding)) return ({ bytes }) => withoutBom(decode(bytes, encoding));
  throw new LoadError('invalid-value', `"${encoding}" is not a character set.`, {
    option: 'encoding',
  });
}

function takeHeader(exchange: Exchange, name: string): string | null {
  const value = toText(exchange.headers.get(name), exchange);
  exchange.headers.delete(name);
  return value;
}

/** Compiles the endpoint's file at load, and gives the template that applies to each message. */
export async function loadTemplate<T>(
  given: z.output<typeof templateOptions> & { encoding?: string | undefined },
  endpoint: EndpointContext,
  { headers, compile }: TemplateKind<T>,
): Promise<Expression<T>> {
  const decoder = decoderOf(given.encoding);
  const files = endpoint.dynamic
    ? filesAtRun(endpoint, undefined, decoder)
    : filesAtLoad(endpoint, decoder);
  let own: SourceFile | undefined;
  try {
    own = files.read(given.resourceUri);
  } catch (error) {
    // Routes that take every template from a header name a file that does not exist, such as "dummy".
    if (!given.allowTemplateFromHeader) throw error;
  }
  const compiled = own && (await compile(own, files));
  if (compiled && given.contentCache && !given.allowTemplateFromHeader) return () => compiled;

  const later = filesAtRun(endpoint, own, decoder);
  const cache = boundedCache<Awaitable<T>>();
  const fileFor = (exchange: Exchange): SourceFile => {
    if (given.allowTemplateFromHeader) {
      const [content, location] = headers.map((name) => takeHeader(exchange, name));
      if (typeof content === 'string') return new SourceFile(headers[0], content);
      if (typeof location === 'string') return later.read(location);
    }
    return own && given.contentCache ? own : later.read(own?.path ?? given.resourceUri);
  };
  return (exchange) => {
    const file = fileFor(exchange);
    if (compiled && file.path === own?.path && file.text === own?.text) return compiled;
    return attempt(
      () => cache(`${file.name}\n${file.text}`, () => compile(file, later)),
      (error) => {
        throw asFailure(error, 'org.apache.camel.RuntimeCamelException');
      },
    );
  };
}

/** The names that a text template starts with. */
export function templateNames(exchange: Exchange, allowAll: boolean): Map<string, unknown> {
  const { body, headers, variables, properties } = exchange;
  const names = new Map<string, unknown>()
    .set('body', isBinary(body) ? toText(body, exchange) : body)
    .set('headers', headers)
    .set('header', headers)
    .set('variables', variables)
    .set('variable', variables);
  if (!allowAll) return names;
  const message = new MessageView(exchange);
  return names
    .set('exchange', exchange)
    .set('in', message)
    .set('request', message)
    .set('exchangeProperties', properties)
    .set('exchangeProperty', properties)
    .set('exception', exchange.exception ?? properties.get('CamelExceptionCaught'));
}
