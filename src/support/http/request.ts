import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { Exchange } from '../../core/exchange.js';
import { addExternalHeader } from '../../core/headers.js';
import { charsetOf } from './media-types.js';
import { forEachPair } from './query.js';
import type { Match } from './router.js';

/** A request that never reaches its route. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const REMOTE_ADDRESS = 'CamelVertxPlatformHttpRemoteAddress';
const REMOTE_ADDRESS_KEY = REMOTE_ADDRESS.toLowerCase();

// Headers come back in the reply, and a link must not steer the page that it leads to.
const ONLY_FOR_BROWSERS =
  /^(?:content-(?:type|encoding|disposition|security-policy)|set-cookie|access-control-|clear-site-data)/i;
const ALSO_FOR_BROWSERS = /^(?:refresh|link)$/i;
// Clients refuse a reply whose head is large.
const LONGEST_ECHO = 4096;

const remoteAddresses = new WeakMap<Socket, string>();

function remoteAddressOf(socket: Socket): string {
  let address = remoteAddresses.get(socket);
  if (address === undefined)
    remoteAddresses.set(socket, (address = `${socket.remoteAddress}:${socket.remotePort}`));
  return address;
}

/** The exchange of one HTTP request. */
export class RequestExchange extends Exchange {
  /** Parameters, by lower-case name, that the reply must not echo unless the route changes them. */
  unechoed: Map<string, unknown> | undefined = undefined;

  /** Adds a parameter of the query or a field of a form as a header. */
  addParameter(name: string, value: string): void {
    if (ONLY_FOR_BROWSERS.test(name)) return;
    addExternalHeader(this.headers, name, value);
    if (value.length <= LONGEST_ECHO && !ALSO_FOR_BROWSERS.test(name)) return;
    const key = name.toLowerCase();
    (this.unechoed ??= new Map()).set(key, this.headers.getByKey(key));
  }
}

/** The exchange for a request, with everything but its body. */
export function exchangeFor(request: IncomingMessage, match: Match): RequestExchange {
  const exchange = new RequestExchange();
  exchange.pattern = 'InOut';
  const { headers } = exchange;
  const { rawHeaders, url = '/' } = request;
  const { path, query, parameters } = match;
  for (let at = 0; at < rawHeaders.length; at += 2)
    addExternalHeader(headers, rawHeaders[at] as string, rawHeaders[at + 1]);
  const charset = charsetOf(request.headers['content-type']);
  if (charset !== undefined) {
    exchange.properties.set('CamelCharsetName', charset);
    headers.set('CamelHttpCharacterEncoding', charset);
  }
  if (query !== undefined) forEachPair(query, (name, value) => exchange.addParameter(name, value));
  for (let at = 0; at < parameters.length; at++)
    addExternalHeader(headers, match.handler.pattern.names[at] as string, parameters[at]);

  const scheme = (request.socket as Partial<TLSSocket>).encrypted ? 'https://' : 'http://';
  const whole = url.startsWith('/') ? scheme + (request.headers.host ?? 'localhost') + url : url;
  headers.addNew(REMOTE_ADDRESS_KEY, REMOTE_ADDRESS, remoteAddressOf(request.socket));
  headers.addNew('camelhttppath', 'CamelHttpPath', path);
  headers.addNew('camelhttpmethod', 'CamelHttpMethod', request.method);
  headers.addNew('camelhttpurl', 'CamelHttpUrl', whole);
  headers.addNew('camelhttpuri', 'CamelHttpUri', url);
  headers.addNew('camelhttpquery', 'CamelHttpQuery', query ?? null);
  headers.addNew('camelhttprawquery', 'CamelHttpRawQuery', query ?? null);
  return exchange;
}

export function hasBody({ headers }: IncomingMessage): boolean {
  return headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined;
}
