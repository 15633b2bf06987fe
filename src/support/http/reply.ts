import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { Awaitable } from '../../core/awaitable.js';
import type { Context } from '../../core/context.js';
import { toBytes, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { causeChain, JavaException } from '../../core/java/exceptions.js';
import type { Log } from '../../core/log.js';
import { claimBytes } from '../../core/message-memory.js';
import { StreamBody } from '../../core/stream-body.js';
import { readableOf } from '../bodies/chunks.js';
import { encodeAsDeclared } from './media-types.js';
import { endSoon } from './reply-batch.js';
import { type FailureReply, ReplyingException } from './replying-exception.js';
import type { RequestExchange } from './request.js';
import { stalledReplyTime } from './settings.js';
import {
  headerText,
  headerValue,
  NOT_FORWARDED,
  NOT_PLAIN_ASCII,
  NOT_RETURNED,
  wireHeaders,
} from './wire-headers.js';

export interface ReplyRules {
  readonly withheld: ReadonlySet<string>;
  readonly muteException: boolean;
  /** A reply that does not reach the client fails the exchange. */
  readonly reportWriteErrors: boolean;
  readonly stalledReplyTime: number;
  readonly log: Log;
}

type Payload = string | Buffer | StreamBody;

// Up to here the socket takes a reply at once, so there is nothing to wait for.
const SMALL_REPLY = 64 * 1024;
const PLAIN_TEXT = 'text/plain; charset=utf-8';

export interface ReplyOptions {
  readonly muteException?: boolean | undefined;
  readonly returnHttpRequestHeaders?: boolean | undefined;
  readonly handleWriteResponseError?: boolean | undefined;
}

export function replyRules(context: Context, options: ReplyOptions): ReplyRules {
  return {
    withheld: options.returnHttpRequestHeaders ? NOT_FORWARDED : NOT_RETURNED,
    muteException: options.muteException ?? true,
    reportWriteErrors: options.handleWriteResponseError ?? false,
    stalledReplyTime: context.setting(stalledReplyTime),
    log: context.log,
  };
}

/** Answers with a status and nothing else. */
export function replyBare(response: ServerResponse, status: number, ...headers: string[]): void {
  if (!response.headersSent) response.writeHead(status, [...headers, 'Content-Length', '0']).end();
}

/** Writes the message of an exchange that has been routed as the reply. */
export function writeReply(
  exchange: RequestExchange,
  response: ServerResponse,
  rules: ReplyRules,
): Awaitable<void> {
  const { exception, body, headers, unechoed } = exchange;
  if (unechoed)
    for (const [key, value] of unechoed) if (headers.getByKey(key) === value) headers.delete(key);
  const replying = exception && causeChain(exception).find((e) => e instanceof ReplyingException);
  if (replying) return writeFailure(exchange, response, replying.reply, rules);
  const status = statusOf(exchange);
  const contentType = exception ? PLAIN_TEXT : headerText(exchange, 'content-type');
  let payload: Payload = '';
  if (exception) payload = rules.muteException ? '' : describe(exception, exchange, rules.log);
  else if (body !== null && body !== undefined) payload = payloadOf(exchange, contentType);

  // A client that reads slowly keeps both the text and its bytes in memory.
  if (typeof payload === 'string') claimBytes(exchange, payload.length, 2);

  const lines = wireHeaders(exchange, rules.withheld);
  if (contentType !== undefined) lines.push('Content-Type', headerValue(contentType));
  if (status === 204 || status === 304) payload = '';
  else lines.push('Content-Length', `${sizeOf(payload)}`);
  response.writeHead(status, lines);

  if (payload instanceof StreamBody || payload.length > SMALL_REPLY || rules.reportWriteErrors)
    return writeSlowly(payload, response, rules);
  // Node would join a text body to the head, and encode both as UTF-8.
  endSoon(
    response,
    typeof payload === 'string' && lines.some(isNotAscii) ? Buffer.from(payload) : payload,
  );
  return undefined;
}

/** Of the message's headers only those for CORS go out, as the rest may repeat the request. */
function writeFailure(
  exchange: Exchange,
  response: ServerResponse,
  { status, contentType, body }: FailureReply,
  rules: ReplyRules,
): undefined {
  const cors = exchange.copy();
  cors.headers.deleteWhere((name) => !/^(?:access-control-|vary$)/i.test(name));
  const own = ['Content-Type', contentType, 'Content-Length', `${sizeOf(body)}`];
  response.writeHead(status, [...wireHeaders(cors, rules.withheld), ...own]).end(body);
}

const isNotAscii = (text: string): boolean => NOT_PLAIN_ASCII.test(text);

function statusOf(exchange: Exchange): number {
  const { exception, body } = exchange;
  const written = headerText(exchange, 'camelhttpresponsecode');
  if (exception) return Number(written) >= 400 && Number(written) < 1000 ? Number(written) : 500;
  if (written === undefined)
    return body === null || body === undefined || (typeof body === 'string' && !/\S/.test(body))
      ? 204
      : 200;
  const status = Number(written);
  if (Number.isInteger(status) && status >= 200 && status < 1000) return status;
  throw new JavaException(
    'java.lang.IllegalArgumentException',
    `CamelHttpResponseCode must be a status from 200 to 999, not "${written}".`,
  );
}

function describe(error: Error, exchange: Exchange, log: Log): string {
  return log.mask(`${error.name}: ${error.message}\n`, exchange);
}

function payloadOf(exchange: Exchange, contentType: string | undefined): Payload {
  const { body } = exchange;
  if (Buffer.isBuffer(body) || body instanceof StreamBody) return body;
  if (body instanceof Uint8Array) return toBytes(body) as Buffer;
  return encodeAsDeclared(toText(body, exchange) ?? '', contentType);
}

function sizeOf(payload: Payload): number {
  return payload instanceof StreamBody ? payload.size : Buffer.byteLength(payload);
}

async function writeSlowly(
  payload: Payload,
  response: ServerResponse,
  rules: ReplyRules,
): Promise<void> {
  const sent = response.req.method === 'HEAD' ? null : payload;
  let cause: string | undefined;
  try {
    if (response.destroyed) throw new Error('The connection is closed.');
    response.setTimeout(rules.stalledReplyTime, () => {
      cause = `it read nothing for as long as ${stalledReplyTime.key} allows.`;
      response.destroy();
    });
    await pipeline(readableOf(typeof sent === 'string' ? Buffer.from(sent) : sent), response);
  } catch (error) {
    if (error instanceof JavaException) throw error;
    const message = `The reply did not reach the client: ${cause ?? (error as Error).message}`;
    if (rules.reportWriteErrors) throw new JavaException('java.io.IOException', message);
    rules.log.write('warn', message);
  }
}
