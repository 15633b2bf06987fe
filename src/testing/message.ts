import { isBinary, toBytes, toText } from '../core/convert.js';
import type { Exchange } from '../core/exchange.js';
import { isMap } from '../core/java/maps.js';
import { writeJson } from '../core/java/json.js';
import { NamedValues } from '../core/named-values.js';

/** A message as it was at one moment. Later steps may change the body, or free its file. */
export interface Seen {
  readonly text: string;
  /** The body as JSON text, which for maps and lists is not how they print. */
  readonly json: string;
  readonly bytes?: Buffer | undefined;
  readonly headers: NamedValues;
  readonly variables: NamedValues;
  readonly status?: number | undefined;
  readonly fileName?: string | undefined;
  /** Has the rules by which it is masked. */
  readonly exchange: Exchange | undefined;
}

export function snapshotOf(exchange: Exchange): Seen {
  const { body, headers } = exchange;
  const text = toText(body, exchange) ?? '';
  const status = headers.get('CamelHttpResponseCode');
  return {
    text,
    json: isMap(body) || Array.isArray(body) ? jsonOrText(body, text) : text,
    bytes: isBinary(body) ? (toBytes(body) ?? undefined) : undefined,
    headers: asTexts(headers, headers.copy(), exchange),
    variables: variablesOf(exchange),
    status: status === undefined ? undefined : Number(toText(status)),
    exchange,
  };
}

export function variablesOf(exchange: Exchange): NamedValues {
  return asTexts(exchange.variables, new NamedValues(), exchange);
}

function asTexts(values: NamedValues, into: NamedValues, exchange: Exchange): NamedValues {
  for (const [name, value] of values) into.set(name, toText(value, exchange));
  return into;
}

function jsonOrText(body: unknown, text: string): string {
  try {
    return writeJson(body);
  } catch {
    return text;
  }
}
