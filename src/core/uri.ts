export interface QueryPair {
  readonly name: string;
  readonly value: string;
  /** Where the name and the value start in the URI. */
  readonly offset: number;
  readonly valueOffset: number;
  readonly valueLength: number;
}

export interface ParsedUri {
  readonly scheme: string;
  /** Between the scheme's `:` or `://` and the `?`, as written. */
  readonly path: string;
  readonly query: readonly QueryPair[];
}

/** Splits a Camel endpoint URI, which is laxer than a URL. Undefined if it has no scheme. */
export function parseUri(uri: string): ParsedUri | undefined {
  const [head, scheme] = /^([a-z][\w+.-]*)(?::(?:\/\/)?|(?=\?)|$)/i.exec(uri) ?? [];
  if (head === undefined || scheme === undefined) return undefined;
  const mark = uri.indexOf('?', head.length);
  if (mark < 0) return { scheme, path: uri.slice(head.length), query: [] };
  return { scheme, path: uri.slice(head.length, mark), query: parseQuery(uri, mark + 1) };
}

const PAIR = /([^=&]*)(?:=([^&]*))?/y;
const CLOSERS = new Map([
  ['RAW(', ')&'],
  ['RAW{', '}&'],
]);

function parseQuery(uri: string, start: number): QueryPair[] {
  const pairs: QueryPair[] = [];
  const ended = `${uri}&`;
  const neverClosed = new Set<string>();
  for (let offset = start, next; offset < uri.length; offset = next) {
    PAIR.lastIndex = offset;
    const [whole = '', name = '', plain = ''] = PAIR.exec(uri) ?? [];
    const valueOffset = offset + name.length + 1;
    // A RAW value runs to the closing bracket that ends a pair, so it may hold & and brackets.
    const closer = CLOSERS.get(plain.slice(0, 4));
    const close = closer && !neverClosed.has(closer) ? ended.indexOf(closer, valueOffset) : -1;
    if (closer && close < 0) neverClosed.add(closer);
    const written = close < 0 ? plain : uri.slice(valueOffset, close + 1);
    next = close < 0 ? offset + whole.length + 1 : close + 2;
    if (name === '') continue;
    const value = unwrapRaw(written) ?? percentDecode(written.replaceAll('+', ' '));
    pairs.push({
      name: percentDecode(name),
      value,
      offset,
      valueOffset,
      valueLength: written.length,
    });
  }
  return pairs;
}

/** What stands within `RAW(...)` or `RAW{...}`; undefined for any other value. */
export function unwrapRaw(value: string): string | undefined {
  return /^RAW(\(.*\)|\{.*\})$/s.test(value) ? value.slice(4, -1) : undefined;
}

/** Decodes the escapes that are well-formed, and leaves a lone % as it is. */
export function percentDecode(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
  );
}
