import { hostname } from 'node:os';
import { toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { LoadError } from '../../core/problems.js';
import { StreamBody } from '../../core/stream-body.js';
import { fieldsOf, type Path, parsePath, valueAt } from './paths.js';
import { noteRead, noteValueRead } from './secrecy.js';
import { PatternDate } from './values.js';

/** What stands between `${` and `}` in a formula or a template. */
export type Reference =
  | { readonly kind: 'parameter' | 'body'; readonly path: Path }
  | { readonly kind: 'header' | 'exchangeProperty' | 'builtIn'; readonly name: string };

/** Gives null for what is absent. */
export type ValueReader = (exchange: Exchange) => unknown;

/** Java's `Date.toString`. */
export const NOW_PATTERN = 'EEE MMM dd HH:mm:ss zzz yyyy';

const BUILT_IN = new Map<string, ValueReader>([
  ['NOW', () => new PatternDate(Date.now(), NOW_PATTERN)],
  ['GLU_TRX_ID', ({ transaction }) => transaction.id],
  ['GLU_SERVER_NAME', () => hostname()],
  ['GLU_REDELIVERY_COUNTER', ({ headers }) => headers.get('CamelRedeliveryCounter') ?? 0],
  // A stubbed call sets only the header.
  [
    'GLU_STATUS_CODE',
    ({ lastStatus, headers }) => lastStatus ?? headers.get('CamelHttpResponseCode') ?? null,
  ],
]);

export const BUILT_IN_NAMES: readonly string[] = [...BUILT_IN.keys()];

/**
 * `amount`, `accounts[0].id`, `rows[].id`, `header.X-Shop`, `exchangeProperty.x`, `body`,
 * `body.a.b`, `GLU_TRX_ID`; `variable.amount` is `amount`. `offset` is its place in its option.
 */
export function parseReference(written: string, offset = 0): Reference {
  const text = written.trim();
  if (BUILT_IN.has(text)) return { kind: 'builtIn', name: text };
  const [, scope, name] = /^(headers?|exchangeProperty)\.(.+)$/s.exec(text) ?? [];
  if (name !== undefined) return { kind: scope === 'exchangeProperty' ? scope : 'header', name };
  const path = parsePath(text, offset + written.indexOf(text));
  const [first, second] = path;
  if (first === 'body') return { kind: 'body', path: path.slice(1) };
  if (first === 'variable' && typeof second === 'string')
    return { kind: 'parameter', path: path.slice(1) };
  if (typeof first === 'string') return { kind: 'parameter', path };
  const message = `A reference starts with a name, as \${items[0]} does.`;
  throw new LoadError('invalid-expression', message, { offset, length: written.length });
}

/** Reads a reference, and notes it if that was a secret. */
export function referenceReader(reference: Reference): ValueReader {
  switch (reference.kind) {
    case 'parameter':
      return parameterReader(reference.path);
    case 'builtIn':
      return BUILT_IN.get(reference.name) as ValueReader;
    case 'header':
      return noting(({ headers }) => headers.get(reference.name) ?? null);
    case 'exchangeProperty':
      return noting(({ properties }) => properties.get(reference.name) ?? null);
    case 'body':
      return noting((exchange) => valueAt(bodyOf(exchange), reference.path));
  }
}

/** Reads a parameter by its path, whose first segment is the variable's name. */
export function parameterReader(path: Path): ValueReader {
  const variable = String(path[0]);
  const fields = fieldsOf(path);
  return (exchange) => {
    const value = valueAt(exchange.variables.getByKey(variable), path, 1);
    if (exchange.transaction.secrets === undefined) return value;
    // A plain variable may hold a copy of a secret.
    if (exchange.transaction.parameterLogs?.has(fields) !== true) noteValueRead(exchange, value);
    noteRead(exchange, fields);
    return value;
  };
}

function noting(read: ValueReader): ValueReader {
  return (exchange) => {
    const value = read(exchange);
    noteValueRead(exchange, value);
    return value;
  };
}

function bodyOf(exchange: Exchange): unknown {
  const { body } = exchange;
  return Buffer.isBuffer(body) || body instanceof StreamBody ? toText(body, exchange) : body;
}

/** A reference within a text, with the stretch that `${…}` takes up. */
export interface PlacedReference {
  readonly reference: Reference;
  readonly offset: number;
  readonly length: number;
}

/** Cuts text into its literal pieces, none of them empty, and its references. */
export function splitReferences(text: string): (string | PlacedReference)[] {
  const pieces: (string | PlacedReference)[] = [];
  let at = 0;
  for (let offset = text.indexOf('${'); offset >= 0; offset = text.indexOf('${', at)) {
    const close = text.indexOf('}', offset);
    const inner = text.slice(offset + 2, close);
    if (close < 0 || /[{\n]|"(?<!\[")(?!\])/.test(inner))
      throw new LoadError('invalid-expression', 'This ${ has no closing }.', { offset, length: 2 });
    if (offset > at) pieces.push(text.slice(at, offset));
    at = close + 1;
    pieces.push({ reference: parseReference(inner, offset + 2), offset, length: at - offset });
  }
  return at < text.length ? [...pieces, text.slice(at)] : pieces;
}
