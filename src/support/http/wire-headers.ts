import { toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { isInternalHeader } from '../../core/headers.js';

/** Message headers that never go out as they are: they describe one connection, or one body. */
export const NOT_FORWARDED: ReadonlySet<string> = new Set([
  ...['cache-control', 'connection', 'content-length', 'content-type', 'date', 'host', 'pragma'],
  ...['trailer', 'transfer-encoding', 'upgrade', 'via', 'warning', 'keep-alive', 'expect'],
]);

/** Also those that only a request has, so that a reply does not echo them. */
export const NOT_RETURNED: ReadonlySet<string> = new Set([
  ...NOT_FORWARDED,
  ...['a-im', 'accept', 'accept-charset', 'accept-datetime', 'accept-encoding', 'accept-language'],
  ...['access-control-request-headers', 'access-control-request-method', 'authorization'],
  ...['cookie', 'forwarded', 'from', 'http2-settings', 'if-match', 'if-modified-since'],
  ...['if-none-match', 'if-range', 'if-unmodified-since', 'max-forwards', 'origin', 'prefer'],
  ...['proxy-authorization', 'range', 'referer', 'te', 'user-agent'],
]);

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
export const NOT_PLAIN_ASCII = /[^\t -~]/;

export function isToken(name: string): boolean {
  return TOKEN.test(name);
}

/** Text that cannot end its header line. What Latin-1 lacks goes as UTF-8 bytes. */
export function headerValue(text: string): string {
  if (!NOT_PLAIN_ASCII.test(text)) return text;
  const oneLine = text.replace(/[^\t -~\x80-\uffff]+/g, ' ');
  return /[\u0100-\uffff]/.test(oneLine) ? Buffer.from(oneLine).toString('latin1') : oneLine;
}

/** A message's headers as names and values in turn. A list gives one line an item. */
export function wireHeaders(exchange: Exchange, withheld: ReadonlySet<string>): string[] {
  const lines: string[] = [];
  exchange.headers.forEach((value, name, key) => {
    if (isInternalHeader(key) || withheld.has(key) || !TOKEN.test(name)) return;
    if (typeof value === 'string') lines.push(name, headerValue(value));
    else
      for (const item of Array.isArray(value) ? (value as unknown[]) : [value]) {
        const text = toText(item, exchange);
        if (text !== null) lines.push(name, headerValue(text));
      }
  });
  return lines;
}

/** A header as text, by its lower-case name. Of several values it gives the first. */
export function headerText(exchange: Exchange, key: string): string | undefined {
  const value = exchange.headers.getByKey(key);
  if (value === undefined || typeof value === 'string') return value;
  return toText(Array.isArray(value) ? value[0] : value, exchange) ?? undefined;
}
