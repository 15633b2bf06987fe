import { encode, isKnownCharset } from '../../core/charsets.js';

/** `text/plain` of `Text/Plain; charset=UTF-8`. */
export function essenceOf(contentType: string): string {
  const end = contentType.indexOf(';');
  return (end < 0 ? contentType : contentType.slice(0, end)).trim().toLowerCase();
}

export function charsetOf(contentType: string | undefined): string | undefined {
  if (!contentType?.includes(';')) return undefined;
  return /;\s*charset\s*=\s*["']?([\w.:+-]+)/i.exec(contentType)?.[1];
}

/** Text in the character set that its content type names. UTF-8 stays text. */
export function encodeAsDeclared(text: string, contentType: string | undefined): string | Buffer {
  const charset = charsetOf(contentType);
  const isOther = charset !== undefined && !/^utf-?8$/i.test(charset) && isKnownCharset(charset);
  return isOther ? encode(text, charset) : text;
}

/** The types of a comma-separated list, such as an Accept header, without those refused by `q=0`. */
export function mediaTypesOf(list: string | undefined): string[] {
  return (list ?? '')
    .split(',')
    .filter((item) => !/;\s*q=0(\.0*)?\s*$/.test(item))
    .map(essenceOf)
    .filter((type) => type !== '');
}

/** Whether any type of one list fits any of the other. Both may hold wildcards. */
export function typesOverlap(some: readonly string[], others: readonly string[]): boolean {
  return some.some((one) => others.some((other) => covers(one, other) || covers(other, one)));
}

function covers(range: string, type: string): boolean {
  if (range === type || range === '*/*' || range === '*') return true;
  return range.endsWith('/*') && type.startsWith(range.slice(0, -1));
}
