import { decode, isKnownCharset, withoutBom } from '../../core/charsets.js';
import { isBinary, toBytes, toDocumentText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { hl7Failure, Hl7Message } from './message.js';

const CHARSETS = new Map(
  Object.entries({
    ASCII: 'US-ASCII',
    UNICODE: 'UTF-8',
    'UNICODE UTF-8': 'UTF-8',
    'BIG-5': 'Big5',
    'GB 18030-2000': 'GB18030',
    'ISO IR87': 'EUC-JP',
    'ISO IR159': 'EUC-JP',
    'KS X 1001': 'EUC-KR',
  }),
);

/** The character set that MSH-18 names, from a message's text or from its bytes. */
export function statedCharset(message: string | Buffer): string | undefined {
  const start =
    typeof message === 'string' ? message.slice(0, 2048) : message.toString('latin1', 0, 2048);
  const [, header = ''] = /^\W*(MSH.*)/.exec(start) ?? [];
  const name = header.split(header.charAt(3))[17]?.split(header.charAt(5))[0]?.trim();
  if (!name) return undefined;
  const charset = CHARSETS.get(name) ?? name.replace(/^8859\//, 'ISO-8859-');
  // Bytes that could be read as ASCII thus far are not UTF-16, whatever they claim.
  return isKnownCharset(charset) && !/utf-?(16|32)/i.test(charset) ? charset : undefined;
}

/** A body as a message. Bytes are decoded as MSH-18 says, or else as any document is. */
export function toHl7(value: unknown, exchange: Exchange): Hl7Message {
  if (value instanceof Hl7Message) return value;
  const bytes = isBinary(value) ? toBytes(value) : null;
  const charset = bytes && statedCharset(bytes);
  const text =
    bytes && charset ? withoutBom(decode(bytes, charset)) : toDocumentText(value, exchange);
  if (text === null) throw hl7Failure('There is no body to read as HL7.');
  return Hl7Message.parse(text);
}
