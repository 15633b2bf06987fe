import type { Exchange } from '../../../core/exchange.js';
import { percentDecode } from '../../../core/uri.js';
import { escapeUnsafe } from '../query.js';
import { headerText } from '../wire-headers.js';

/** Where one call goes. The path and query are escaped. */
export interface Address {
  readonly origin: string;
  readonly path: string;
  readonly query: string | undefined;
  /** Lower-case names of headers that went into the URL, and so are not sent as headers. */
  readonly consumed?: readonly string[] | undefined;
}

export interface ParsedUrl extends Address {
  readonly user: string | undefined;
  readonly password: string | undefined;
}

/** Undefined if it is no HTTP URL. Unlike `new URL`, it leaves the path as it was written. */
export function parseUrl(url: string): ParsedUrl | undefined {
  const [, authority, path = '', query] =
    /^(https?:\/\/[^/?#\\]+)(\/[^?]*)?(?:\?(.*))?$/is.exec(url.trim()) ?? [];
  const parsed = authority === undefined ? null : URL.parse(authority);
  if (!parsed) return undefined;
  return {
    origin: parsed.origin,
    path: escapeUnsafe(path),
    query: query ? escapeUnsafe(query) : undefined,
    user: percentDecode(parsed.username) || undefined,
    password: percentDecode(parsed.password) || undefined,
  };
}

export function queryOf(pairs: Iterable<readonly [string, string]>): string | undefined {
  return new URLSearchParams(pairs as Iterable<[string, string]>).toString() || undefined;
}

/** The query that the message's headers ask for. */
export function queryHeader(
  exchange: Exchange,
  key: 'camelhttprawquery' | 'camelhttpquery',
): string | undefined {
  const query = headerText(exchange, key);
  return query === undefined ? undefined : escapeUnsafe(query);
}

export function appendPath(base: string, path: string | undefined): string {
  if (!path) return base;
  const tail = escapeUnsafe(path).replaceAll('?', '%3F').replace(/^\//, '');
  return base.endsWith('/') ? base + tail : `${base}/${tail}`;
}
