/** Calls `visit` for each pair of a query or form, decoded. */
export function forEachPair(
  query: string,
  visit: (name: string, value: string) => void,
  decodeBytes: (bytes: Buffer) => string = String,
): void {
  for (let start = 0; start < query.length;) {
    const next = query.indexOf('&', start);
    const end = next < 0 ? query.length : next;
    const pair = query.slice(start, end);
    start = end + 1;
    const equals = pair.indexOf('=');
    if (equals === 0 || pair === '') continue;
    if (equals < 0) visit(decode(pair, decodeBytes), '');
    else
      visit(
        decode(pair.slice(0, equals), decodeBytes),
        decode(pair.slice(equals + 1), decodeBytes),
      );
  }
}

const ENCODED = /[%+\x80-\xff]/;

// The text holds one character a byte, as it came from the wire.
function decode(text: string, decodeBytes: (bytes: Buffer) => string): string {
  if (!ENCODED.test(text)) return text;
  const bytes = text
    .replaceAll('+', ' ')
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return decodeBytes(Buffer.from(bytes, 'latin1'));
}

/** Escapes all but letters, digits and `-_.!~*'()`. Half of a surrogate pair becomes U+FFFD. */
export function encodeComponent(text: string): string {
  return encodeURIComponent(Buffer.from(text).toString());
}

/** Escapes what cannot stand in a URL, and leaves its structure and its escapes as they are. */
export function escapeUnsafe(text: string): string {
  return text.replace(/[^\w!$&'()*+,./:;=?@~%-]+|%(?![\da-f]{2})/gi, encodeComponent);
}
