import { toText } from '../../../core/convert.js';
import type { Exchange } from '../../../core/exchange.js';
import { illegalArgument } from '../../../core/java/exceptions.js';
import { parseJson, writeJson } from '../../../core/java/json.js';
import { isBinary, toDocumentText } from '../../../core/java/text.js';
import { LoadError } from '../../../core/problems.js';
import { type Address, parseUrl, queryHeader, queryOf } from '../client/address.js';
import type { HttpClient } from '../client/client.js';
import { joinPaths } from '../paths.js';
import { encodeComponent, escapeUnsafe } from '../query.js';
import { headerText } from '../wire-headers.js';
import type { RestConfiguration } from './configuration.js';

export interface RestCall {
  readonly method: string;
  readonly host: Address;
  /** With `{name}` parameters. */
  readonly path: string;
  /** A value may be `{name}`, or `{name?}` if the parameter is left out without it. */
  readonly query: readonly (readonly [string, string])[];
  readonly contentType: string | undefined;
  readonly accept: string | undefined;
  readonly bindsRequest: boolean;
  readonly bindsResponse: boolean;
}

/** A producer's server: its own `host`, which may lack the scheme, or the configuration's. */
export function hostOf(
  written: string | undefined,
  config: RestConfiguration,
): Address | undefined {
  const host = written ?? (config.host && config.host + (config.port ? `:${config.port}` : ''));
  if (host === undefined) return undefined;
  const url = parseUrl(host.includes('://') ? host : `${config.scheme ?? 'http'}://${host}`);
  if (url) return url;
  throw new LoadError('invalid-value', `"${host}" is not a host.`, { option: 'host' });
}

export function parameterOf(exchange: Exchange, name: string): unknown {
  return exchange.headers.get(name) ?? exchange.variables.get(name) ?? undefined;
}

/** Calls an operation, filling its path and query from headers or variables. */
export function restProducer(
  call: HttpClient,
  rest: RestCall,
): (exchange: Exchange) => Promise<void> {
  const slash = rest.path.endsWith('/') && /[^/]/.test(rest.path) ? '/' : '';
  // Literal text and the names of parameters, in turn.
  const pieces = (joinPaths(rest.host.path, rest.path) + slash).split(/\{([^{}]+)\}/);
  const consumed = pieces.filter((_, at) => at % 2 === 1).map((name) => name.toLowerCase());
  const method = rest.method.toUpperCase();

  return async (exchange) => {
    const path = pieces.map((piece, at) =>
      at % 2 ? segment(exchange, piece) : escapeUnsafe(piece),
    );
    const query =
      rest.query.length > 0
        ? queryOf(rest.query.flatMap(([name, value]) => queryPairs(exchange, name, value)))
        : (queryHeader(exchange, 'camelhttprawquery') ?? queryHeader(exchange, 'camelhttpquery'));
    const { headers } = exchange;
    const contentType = rest.contentType ?? (rest.bindsRequest ? 'application/json' : undefined);
    if (contentType && !headers.get('Content-Type')) headers.set('Content-Type', contentType);
    if (rest.accept && !headers.get('Accept')) headers.set('Accept', rest.accept);
    const { body } = exchange;
    if (rest.bindsRequest && body !== null && typeof body !== 'string' && !isBinary(body))
      exchange.body = writeJson(body);

    await call(
      exchange,
      { origin: rest.host.origin, path: path.join(''), query, consumed },
      method,
    );
    if (!rest.bindsResponse || !(headerText(exchange, 'content-type') ?? 'json').includes('json'))
      return;
    const text = toDocumentText(exchange.body, exchange);
    if (text?.trim()) exchange.body = parseJson(text);
  };
}

function segment(exchange: Exchange, name: string): string {
  const value = toText(parameterOf(exchange, name), exchange);
  if (value === null) throw illegalArgument(`The path needs a header or variable "${name}".`);
  if (value === '.' || value === '..')
    throw illegalArgument(`"${value}" cannot be the path's {${name}}.`);
  return encodeComponent(value);
}

function queryPairs(exchange: Exchange, name: string, written: string): [string, string][] {
  const [, source, optional] = /^\{([^{}?]+)(\?)?\}$/.exec(written) ?? [];
  if (source === undefined) return [[name, written]];
  const value = parameterOf(exchange, source);
  if (value === undefined && !optional)
    throw illegalArgument(`The query parameter "${name}" needs a header or variable "${source}".`);
  return [value ?? []].flat().map((item) => [name, toText(item, exchange) ?? '']);
}
