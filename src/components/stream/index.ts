import { appendFileSync, mkdirSync } from 'node:fs';
import { EOL } from 'node:os';
import { dirname, resolve } from 'node:path';
import { repeat, sleep } from '../../core/awaitable.js';
import { encode, isKnownCharset } from '../../core/charsets.js';
import type { EndpointContext } from '../../core/context.js';
import { isBinary, toText } from '../../core/convert.js';
import { defineComponent } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { LoadError } from '../../core/problems.js';
import { StreamBody } from '../../core/stream-body.js';
import { chunksOf } from '../../support/bodies/chunks.js';
import { codeOf, localFailure } from '../file/local-failure.js';
import { streamConsumer } from './consumer.js';
import { type StreamOptions, streamOptions } from './options.js';

export const stream = defineComponent({
  name: 'stream',
  summary:
    'Reads lines from standard input, a file or a URL, or writes to standard output or a file.',
  example: `- from:
    uri: stream:in
    steps:
      - setBody: {simple: "\${body.toUpperCase()}"}
      - to: stream:out`,
  path: 'kind',
  options: streamOptions,

  consumer: (options, endpoint) =>
    streamConsumer(options, check(options, ['in', 'file', 'http'], endpoint), endpoint),

  producer(options, endpoint) {
    const path = check(options, ['out', 'err', 'file'], endpoint);
    const write = (chunk: Buffer): Promise<void> | undefined =>
      options.kind === 'file'
        ? append(path, chunk)
        : print(options.kind === 'out' ? process.stdout : process.stderr, chunk);
    return async (exchange) => {
      if (options.delay > 0) await sleep(options.delay, endpoint.application.stopping);
      const chunks = outputOf(exchange, options);
      await repeat(() => {
        const { done, value } = chunks.next();
        return done ? false : (write(value)?.then(() => true) ?? true);
      });
    };
  },
});

/** Gives the file's path. */
function check(
  options: StreamOptions,
  kinds: readonly string[],
  endpoint: EndpointContext,
): string {
  const { kind, encoding, fileName, httpUrl } = options;
  if (!kinds.includes(kind))
    throw new LoadError('invalid-uri', `Here, stream takes ${kinds.join(', ')}, but not ${kind}.`);
  if (kind === 'file' && !fileName)
    throw new LoadError('missing-option', 'stream:file needs fileName.');
  if (kind === 'http' && !/^https?:\/\//.test(httpUrl ?? ''))
    throw new LoadError(
      'missing-option',
      'stream:http needs an httpUrl that starts with http:// or https://.',
    );
  if (encoding !== undefined && !isKnownCharset(encoding))
    throw new LoadError('invalid-value', `"${encoding}" is not a character set.`, {
      option: 'encoding',
    });
  return resolve(endpoint.application.folder, fileName ?? '');
}

function* outputOf(
  exchange: Exchange,
  { encoding, appendNewLine }: StreamOptions,
): Generator<Buffer, undefined> {
  const { body, headers } = exchange;
  const ending = appendNewLine ? EOL : '';
  if (!isBinary(body)) {
    const text = toText(body, exchange);
    if (text !== null) yield encode(text + ending, encoding);
    return;
  }
  yield* chunksOf(body, exchange);
  // Bytes go out as they are, but Camel counts a consumed file as text.
  if (body instanceof StreamBody || headers.get('CamelFileLength') === body.length)
    yield encode(ending, encoding);
}

function append(path: string, chunk: Buffer, isRetry = false): undefined {
  try {
    if (isRetry) mkdirSync(dirname(path), { recursive: true });
    appendFileSync(path, chunk);
  } catch (error) {
    if (isRetry || codeOf(error) !== 'ENOENT') throw localFailure(`write ${path}`, error);
    append(path, chunk, true);
  }
}

/** Waits for the write, so that a slow reader slows the route. */
function print(output: NodeJS.WriteStream, chunk: Buffer): Promise<void> {
  // A closed pipe fails the message, through the callback, and must not end the process.
  if (output.listenerCount('error') === 0) output.on('error', () => undefined);
  return new Promise((resolve, reject) => {
    output.write(chunk, (error) => (error ? reject(error) : resolve()));
  });
}
