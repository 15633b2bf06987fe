import { randomUUID } from 'node:crypto';
import { toBytes, toText } from '../../../core/convert.js';
import type { Exchange } from '../../../core/exchange.js';
import { isMap, mapEntries } from '../../../core/java/maps.js';
import { declaredCharsetOf } from '../../../core/java/text.js';
import { StreamBody } from '../../../core/stream-body.js';
import { chunksOf } from '../../bodies/chunks.js';
import type { BodyLimits } from '../../bodies/limits.js';
import { Spool } from '../../bodies/spool.js';
import { charsetOf, encodeAsDeclared, essenceOf } from '../media-types.js';
import { headerText } from '../wire-headers.js';
import { queryOf } from './address.js';
import type { ClientOptions } from './options.js';

export interface Payload {
  readonly body: Buffer | StreamBody;
  readonly contentType: string | undefined;
}

/** The message's body as it is sent. */
export function payloadOf(exchange: Exchange, options: ClientOptions, limits: BodyLimits): Payload {
  const payload = plainPayload(exchange, options);
  if (options.multipartUpload) return asUpload(payload, exchange, options, limits);
  const wantsGzip = /^(x-)?gzip$/i.test(headerText(exchange, 'content-encoding') ?? '');
  return wantsGzip && !isGzip(payload.body)
    ? { ...payload, body: spooled(exchange, limits, gzipped(payload.body)) }
    : payload;
}

function plainPayload(exchange: Exchange, options: ClientOptions): Payload {
  const { body } = exchange;
  const contentType = headerText(exchange, 'content-type');
  if (Buffer.isBuffer(body) || body instanceof StreamBody) return { body, contentType };
  if (isMap(body) && essenceOf(contentType ?? '') === 'application/x-www-form-urlencoded') {
    const pairs = mapEntries(body).flatMap(([name, values]) =>
      [values].flat().map((value) => [toText(name) ?? '', toText(value) ?? ''] as const),
    );
    return { body: Buffer.from(queryOf(pairs) ?? ''), contentType };
  }
  if (body instanceof Uint8Array) return { body: toBytes(body) as Buffer, contentType };
  const text = toText(body, exchange) ?? '';
  if (charsetOf(contentType) !== undefined)
    return { body: Buffer.from(encodeAsDeclared(text, contentType)), contentType };
  const charset = options.contentTypeCharsetEnabled ? declaredCharsetOf(exchange) : undefined;
  return {
    body: toBytes(text, exchange) as Buffer,
    contentType: contentType && charset ? `${contentType}; charset=${charset}` : contentType,
  };
}

function isGzip(body: Payload['body']): boolean {
  const [start] = chunksOf(body);
  return start?.[0] === 0x1f && start[1] === 0x8b;
}

// A gzip stream may have many members, so a large body is compressed a piece at a time.
function* gzipped(body: Payload['body']): Iterable<Buffer> {
  const { gzipSync } = process.getBuiltinModule('node:zlib');
  if (Buffer.isBuffer(body)) yield gzipSync(body);
  else for (const chunk of body.chunks()) yield gzipSync(chunk);
}

function asUpload(
  { body, contentType }: Payload,
  exchange: Exchange,
  { multipartUploadName }: ClientOptions,
  limits: BodyLimits,
): Payload {
  const boundary = randomUUID();
  const escaped = (text: string): string => text.replace(/["\r\n]/g, encodeURIComponent);
  const fileName =
    headerText(exchange, 'camelfilename')?.replace(/^.*[\\/]/s, '') ?? multipartUploadName;
  const type = contentType && !contentType.startsWith('multipart/') ? contentType : undefined;
  const head = [
    `--${boundary}`,
    `Content-Disposition: form-data; name="${escaped(multipartUploadName)}"; filename="${escaped(fileName)}"`,
    `Content-Type: ${escaped(type ?? 'application/octet-stream')}\r\n\r\n`,
  ];
  const pieces = [
    [Buffer.from(head.join('\r\n'))],
    chunksOf(body),
    [Buffer.from(`\r\n--${boundary}--\r\n`)],
  ];
  return {
    body: spooled(exchange, limits, ...pieces),
    contentType: `multipart/form-data; boundary=${boundary}`,
  };
}

function spooled(
  exchange: Exchange,
  limits: BodyLimits,
  ...pieces: Iterable<Buffer>[]
): Payload['body'] {
  const spool = new Spool(limits);
  try {
    for (const chunks of pieces) for (const chunk of chunks) spool.write(chunk);
    const { body, release } = spool.finish();
    exchange.releaseAtEnd(release);
    return body;
  } finally {
    spool.discard();
  }
}
