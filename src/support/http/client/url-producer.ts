import type { EndpointContext } from '../../../core/context.js';
import type { Exchange } from '../../../core/exchange.js';
import { JavaException } from '../../../core/java/exceptions.js';
import { LoadError } from '../../../core/problems.js';
import type { Processor } from '../../../core/processor.js';
import { forEachPair } from '../query.js';
import { headerText } from '../wire-headers.js';
import {
  type Address,
  appendPath,
  type ParsedUrl,
  parseUrl,
  queryHeader,
  queryOf,
} from './address.js';
import type { HttpClient } from './client.js';
import type { ClientOptions } from './options.js';
import { refuseCamelOptions } from '../undeclared.js';

// For these steps Camel moves the URI's path and query into CamelHttpPath and CamelHttpQuery.
const STEPS_THAT_SET_HEADERS = ['toD', 'enrich', 'wireTap'];

export function endpointUrl(url: string, endpoint: EndpointContext): ParsedUrl {
  const parsed = parseUrl(url);
  if (!parsed)
    throw new LoadError(
      'invalid-uri',
      'The endpoint needs a valid host, as in http://host:8080/path.',
    );
  if (parsed.password !== undefined && !endpoint.dynamic) endpoint.log.addSecret(parsed.password);
  return parsed;
}

/** Calls a URL, which the message's CamelHttp* headers may extend or replace. */
export function urlProducer(
  call: HttpClient,
  url: Address,
  { bridgeEndpoint, skipControlHeaders }: Partial<ClientOptions>,
  endpoint: EndpointContext,
): Processor {
  refuseCamelOptions(endpoint);
  const setsHeaders =
    endpoint.dynamic && STEPS_THAT_SET_HEADERS.includes(endpoint.step?.name ?? '');
  // Camel sorts the parameters of the URIs that it resolves as they stand.
  const parameters = setsHeaders
    ? endpoint.extraParameters
    : endpoint.extraParameters.toSorted(([a], [b]) => +(a > b) - +(a < b));
  const own: Address = { origin: url.origin, path: url.path, query: queryOf(parameters) };
  if (skipControlHeaders) return (exchange) => call(exchange, own);
  const fixedPath = setsHeaders && own.path.length > 1 ? own.path : undefined;
  const fixedQuery = setsHeaders ? own.query : undefined;

  function addressOf(exchange: Exchange): Address {
    const other = bridgeEndpoint ? undefined : replacementOf(exchange, own.origin);
    const query =
      queryHeader(exchange, 'camelhttprawquery') ??
      fixedQuery ??
      queryHeader(exchange, 'camelhttpquery') ??
      own.query ??
      other?.query;
    const base = other?.path ?? (fixedPath === undefined ? own.path : '');
    const path = appendPath(base, fixedPath ?? headerText(exchange, 'camelhttppath'));
    const consumed = bridgeEndpoint && query !== own.query ? namesIn(query) : undefined;
    return { origin: (other ?? own).origin, path, query, consumed };
  }

  if (fixedPath === undefined && fixedQuery === undefined)
    return (exchange) => call(exchange, addressOf(exchange));
  return (exchange) => {
    const address = addressOf(exchange);
    exchange.headers.delete('CamelHttpPath');
    exchange.headers.delete('CamelHttpQuery');
    return call(exchange, address);
  };
}

function replacementOf(exchange: Exchange, origin: string): Address | undefined {
  const written = headerText(exchange, 'camelhttpuri');
  const url = written === undefined ? undefined : parseUrl(written);
  if (url ?? written === undefined) return url;
  throw new JavaException(
    'java.lang.IllegalArgumentException',
    `Invalid url: ${written}. The header CamelHttpUri replaces ${origin}. To pass on an incoming ` +
      'request set bridgeEndpoint=true; otherwise remove the CamelHttp* headers first.',
  );
}

// The parameters of an incoming query are headers too, and would arrive twice.
function namesIn(query = ''): string[] {
  const names: string[] = [];
  forEachPair(query, (name) => names.push(name.toLowerCase()));
  return names;
}
