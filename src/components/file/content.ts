import { createHash, getHashes } from 'node:crypto';
import { encode, streamDecoder } from '../../core/charsets.js';
import { charsetOf, isBinary, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { LoadError } from '../../core/problems.js';
import { StreamBody } from '../../core/stream-body.js';
import { chunksOf } from '../../support/bodies/chunks.js';
import type { FileOptions } from './options.js';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

const plain = (charset: string): string => charset.replace(/[-_]/g, '').toLowerCase();

/** For text that does not start the file, and so gets no byte order mark. */
const continuing = (charset: string): string => (plain(charset) === 'utf16' ? 'UTF-16BE' : charset);

/** The bytes to write for a message. They can be gone through more than once. */
export function compileContent({
  charset,
  appendChars,
}: FileOptions): (exchange: Exchange) => Iterable<Buffer> {
  const ending = appendChars?.replace(/\\+([nrt])/g, (_, letter: string) => ESCAPES[letter] ?? '');
  const endingBytes = ending ? encode(ending, continuing(charset ?? 'UTF-8')) : undefined;

  function encoded(body: unknown, exchange: Exchange): Iterable<Buffer> {
    if (charset === undefined || body === null) return chunksOf(body, exchange);
    if (!isBinary(body)) return [encode(toText(body, exchange) ?? '', charset)];
    const from = (body instanceof StreamBody ? body.charset : undefined) ?? charsetOf(exchange);
    const chunks = chunksOf(body, exchange);
    return plain(from) === plain(charset) ? chunks : transcoded(chunks, from, charset);
  }

  return (exchange) => {
    const body = exchange.body ?? null;
    if (body instanceof StreamBody)
      return {
        *[Symbol.iterator]() {
          yield* encoded(body, exchange);
          if (endingBytes) yield endingBytes;
        },
      };
    const chunks = [...encoded(body, exchange)];
    if (endingBytes && body !== null) chunks.push(endingBytes);
    // One write, so that the appends of several processes do not mingle.
    return chunks.length > 1 ? [Buffer.concat(chunks)] : chunks;
  };
}

function* transcoded(chunks: Iterable<Buffer>, from: string, to: string): Iterable<Buffer> {
  const decoder = streamDecoder(from);
  let charset = to;
  for (const chunk of chunks) {
    const text = decoder.write(chunk);
    if (text === '') continue;
    yield encode(text, charset);
    charset = continuing(to);
  }
  const rest = decoder.end();
  if (rest) yield encode(rest, charset);
}

export function compileChecksum(algorithm: string): (chunks: Iterable<Buffer>) => string {
  const name = getHashes().find((hash) => plain(hash) === plain(algorithm.replace('/', '')));
  if (name === undefined) {
    const message = `"${algorithm}" is not a checksum. Use MD5, SHA-1, SHA-256, SHA-512 or SHA3-256.`;
    throw new LoadError('invalid-value', message, { option: 'checksumFileAlgorithm' });
  }
  return (chunks) => {
    const hash = createHash(name);
    for (const chunk of chunks) hash.update(chunk);
    return hash.digest('hex');
  };
}
