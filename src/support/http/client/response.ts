import { decode, isKnownCharset } from '../../../core/charsets.js';
import type { Exchange } from '../../../core/exchange.js';
import { addExternalHeader, Headers } from '../../../core/headers.js';
import { LoadError } from '../../../core/problems.js';
import { chunksOf } from '../../bodies/chunks.js';
import { charsetOf } from '../media-types.js';
import { headerOf, type HttpResponse } from './call.js';
import { HttpOperationFailedException } from './failures.js';
import type { ClientOptions } from './options.js';
import type { HttpRequest } from './transport.js';

// They described the request, and would be wrong for the response.
const STALE = new Set([
  ...['content-type', 'content-length', 'content-encoding', 'transfer-encoding'],
  ...['host', 'connection', 'camelcharsetname'],
]);

/** Compiles `200-204,404`. */
export function statusRange(written: string): (status: number) => boolean {
  const ranges = written.split(',').map((range) => {
    const [, low, high = low] = /^\s*(\d{3})\s*(?:-\s*(\d{3})\s*)?$/.exec(range) ?? [];
    if (low !== undefined) return [Number(low), Number(high)] as const;
    const message = 'okStatusCodeRange takes statuses and ranges, such as 200-204,404.';
    throw new LoadError('invalid-value', message, { option: 'okStatusCodeRange' });
  });
  return (status) => ranges.some(([low, high]) => status >= low && status <= high);
}

export function setStatus(headers: Headers, { status, statusText }: HttpResponse): void {
  headers.setByKey('camelhttpresponsecode', 'CamelHttpResponseCode', status);
  headers.setByKey('camelhttpresponsetext', 'CamelHttpResponseText', statusText);
}

/** Makes a response the exchange's message. */
export function takeResponse(
  exchange: Exchange,
  response: HttpResponse,
  method: string,
  options: ClientOptions,
): void {
  const { status, body, contentType } = response;
  const headers = new Headers();
  setStatus(headers, response);
  if (!options.skipResponseHeaders)
    for (let at = 0; at < response.headers.length; at += 2)
      addExternalHeader(headers, response.headers[at] as string, response.headers[at + 1]);
  else if (contentType !== undefined) headers.set('Content-Type', contentType);
  if (options.copyHeaders)
    exchange.headers.forEach((value, name, key) => {
      if (!STALE.has(key) && headers.getByKey(key) === undefined)
        headers.setByKey(key, name, value);
    });
  exchange.headers = headers;

  const charset = charsetOf(contentType);
  if (charset === undefined) exchange.properties.delete('CamelCharsetName');
  else exchange.properties.set('CamelCharsetName', charset);
  const isEmpty =
    options.ignoreResponseBody || status === 204 || status === 304 || method === 'HEAD';
  exchange.body = isEmpty ? null : body;
  if (!Buffer.isBuffer(body)) exchange.releaseAtEnd(response.release);
}

/** A body as text: of one that lies on disk, only the start. */
export function previewOf(body: HttpRequest['body'], contentType?: string): string {
  const [start = Buffer.alloc(0)] = chunksOf(body);
  const charset = charsetOf(contentType);
  return decode(start, charset !== undefined && isKnownCharset(charset) ? charset : undefined);
}

export function failureOf(request: HttpRequest, response: HttpResponse): Error {
  const { status, headers } = response;
  const responseHeaders = new Map<string, string>();
  for (let at = 0; at < headers.length; at += 2)
    responseHeaders.set(headers[at] as string, headers[at + 1] as string);
  const responseBody = previewOf(response.body, response.contentType);
  response.release();
  return new HttpOperationFailedException({
    uri: request.origin + request.path,
    statusCode: status,
    statusText: response.statusText,
    redirectLocation:
      status >= 300 && status < 400 ? (headerOf(response, 'location') ?? null) : null,
    responseHeaders,
    responseBody,
  });
}
