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

// A RAW value runs to the closing bracket that ends a pair, so it may hold & and brackets.
const PAIR = /([^=&]*)(?:=(RAW\(.*?\)(?=&|$)|RAW\{.*?\}(?=&|$)|[^&]*))?&?/sy;

function parseQuery(uri: string, start: number): QueryPair[] {
  const pairs: QueryPair[] = [];
  for (let offset = start; offset < uri.length; offset = PAIR.lastIndex) {
    PAIR.lastIndex = offset;
    const [, name = '', written = ''] = PAIR.exec(uri) ?? [];
    if (name === '') continue;
    const value = unwrapRaw(written) ?? percentDecode(written.replaceAll('+', ' '));
    const valueOffset = offset + name.length + 1;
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
