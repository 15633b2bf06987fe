import type { Context } from '../../../core/context.js';
import { toText } from '../../../core/convert.js';
import type { Exchange } from '../../../core/exchange.js';
import { isInternalHeader } from '../../../core/headers.js';
import { JavaException } from '../../../core/java/exceptions.js';
import { nodeOf } from '../../../core/nodes.js';
import { AlreadyReported } from '../../../core/problems.js';
import type { Log } from '../../../core/log.js';
import * as z from 'zod';
import { type BodyLimits, bodyLimits } from '../../bodies/limits.js';
import { headerText, headerValue, isToken, NOT_FORWARDED } from '../wire-headers.js';
import { withExtraQuery } from '../extra-query.js';
import type { Address } from './address.js';
import { withCredentials } from './credentials.js';
import { CLIENT_OPTIONS, CLIENT_TUNING, type ClientOptions } from './options.js';
import { payloadOf } from './payload.js';
import { withRedirects } from './redirects.js';
import { failureOf, previewOf, setStatus, statusRange, takeResponse } from './response.js';
import { createTransport, type HttpRequest, type Transport } from './transport.js';

/** Sends an exchange's message to an address, and makes the response its message. */
export type HttpClient = (exchange: Exchange, address: Address, method?: string) => Promise<void>;

const ENCODINGS = 'gzip, deflate, br';
const OTHER_ENCODING = /(?:^|,)\s*(?!gzip|deflate|br|identity|\s)/i;
const CLIENT_SCHEMA = z.object(CLIENT_OPTIONS).meta({ tuning: CLIENT_TUNING });

export async function createClient(context: Context, options: ClientOptions): Promise<HttpClient> {
  const plain = await createTransport(context, options);
  const loggedIn = withCredentials(plain, options, context);
  const follows = options.followRedirects && !options.redirectHandlingDisabled;
  const send = follows ? withRedirects(loggedIn, plain) : loggedIn;
  const isAccepted = statusRange(options.okStatusCodeRange);
  const limits = bodyLimits(context);

  const call = (exchange: Exchange, address: Address, method: string): Promise<void> => {
    const request = requestOf(exchange, address, method, options, limits);
    const sending = options.logHttpActivity
      ? sendLogged(send, request, context.log, exchange)
      : send(request);
    return sending.then((response) => {
      exchange.lastStatus = response.status;
      if (options.throwExceptionOnFailure && !isAccepted(response.status)) {
        setStatus(exchange.headers, response);
        throw failureOf(request, response);
      }
      takeResponse(exchange, response, method, options);
    });
  };
  return (exchange, address, method = methodOf(exchange, address, options)) =>
    withExtraQuery(exchange, address, method, call);
}

/** For components that call through the HTTP client: its `camel.component.*` settings, and then their own. */
export async function inheritedClient(
  context: Context,
  origin: string,
  own: Partial<ClientOptions> = {},
): Promise<HttpClient> {
  const prefix = `camel.component.${origin.startsWith('https:') ? 'https' : 'http'}`;
  const settings = [...context.propertiesUnder(`${prefix}.`)].map(([key, value]) => [
    key.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase()),
    value,
  ]);
  const node = nodeOf(Object.fromEntries(settings), context.at, true);
  const inherited = await context.read(CLIENT_SCHEMA, node, prefix);
  if (!inherited) throw new AlreadyReported();
  const given = Object.entries<unknown>(own).filter(([, value]) => value !== undefined);
  return createClient(context, { ...inherited, ...Object.fromEntries(given) });
}

function methodOf(exchange: Exchange, { query }: Address, options: ClientOptions): string {
  const method = options.httpMethod ?? headerText(exchange, 'camelhttpmethod')?.toUpperCase();
  if (method === undefined) return query === undefined && exchange.body !== null ? 'POST' : 'GET';
  if (isToken(method) && method !== 'CONNECT') return method;
  throw new JavaException('java.lang.IllegalArgumentException', `"${method}" is no HTTP method.`);
}

function carriesBody(method: string, options: ClientOptions): boolean {
  if (method === 'GET') return options.getWithBody;
  if (method === 'DELETE') return options.deleteWithBody;
  return method !== 'HEAD' && method !== 'OPTIONS' && method !== 'TRACE';
}

function requestOf(
  exchange: Exchange,
  { origin, path, query, consumed }: Address,
  method: string,
  options: ClientOptions,
  limits: BodyLimits,
): HttpRequest {
  const hasBody = exchange.body !== null && carriesBody(method, options);
  const payload = hasBody ? payloadOf(exchange, options, limits) : undefined;
  const headers: string[] = [];
  let agent = options.userAgent ?? (options.defaultUserAgentDisabled ? undefined : 'camelts');
  let encodings = options.contentCompressionDisabled ? undefined : ENCODINGS;
  if (!options.skipRequestHeaders)
    exchange.headers.forEach((value, name, key) => {
      if (isInternalHeader(key) || NOT_FORWARDED.has(key) || consumed?.includes(key)) return;
      const text = toText(Array.isArray(value) && value.length === 1 ? value[0] : value, exchange);
      if (text === null || !isToken(name)) return;
      if (key === 'user-agent') agent = text;
      else if (key !== 'accept-encoding') headers.push(name, headerValue(text));
      // A browser's list names encodings that could not be undone here.
      else if (encodings === undefined || !OTHER_ENCODING.test(text)) encodings = text;
    });
  const host =
    options.customHostHeader ??
    (options.preserveHostHeader ? headerText(exchange, 'host') : undefined);
  if (host !== undefined) headers.push('Host', headerValue(host));
  if (agent !== undefined) headers.push('User-Agent', headerValue(agent));
  if (encodings !== undefined) headers.push('Accept-Encoding', headerValue(encodings));
  if (payload?.contentType !== undefined)
    headers.push('Content-Type', headerValue(payload.contentType));
  const target = query ? `${path || '/'}?${query}` : path || '/';
  return { origin, path: target, method, headers, body: payload?.body ?? null };
}

async function sendLogged(
  send: Transport,
  request: HttpRequest,
  log: Log,
  exchange: Exchange,
): ReturnType<Transport> {
  const write = (line: string, headers: readonly string[], body: string): void => {
    const lines = headers.flatMap((name, at) => (at % 2 ? [] : `${name}: ${headers[at + 1]}`));
    log.write('info', [line, ...lines, '', body].join('\n').trimEnd(), { exchange });
  };
  const { method, origin, path } = request;
  write(
    `Sending HTTP request ${method} ${origin}${path}`,
    request.headers,
    previewOf(request.body),
  );
  const started = Date.now();
  const response = await send(request);
  const line = `Received HTTP response ${response.status} after ${Date.now() - started} ms`;
  write(line, response.headers, previewOf(response.body, response.contentType));
  return response;
}
