import {
  decode,
  decodeDocument,
  encode,
  isUtf8Name,
  refuseDamagedUtf8,
  withoutBom,
} from '../charsets.js';
import type { Exchange } from '../exchange.js';
import { asValues, claimBytes, claimTree, type Estimate } from '../message-memory.js';
import { StreamBody } from '../stream-body.js';
import { isJsonNode } from './json-nodes.js';
import { writeJson } from './json.js';
import { printValue } from './print.js';

/** The character set that the exchange names in `CamelCharsetName`; undefined if it names none. */
export function declaredCharsetOf(exchange?: Exchange): string | undefined {
  if (exchange === undefined) return undefined;
  const name =
    exchange.headers.getByKey('camelcharsetname') ??
    exchange.properties.getByKey('CamelCharsetName');
  return typeof name === 'string' && name !== '' ? name : undefined;
}

/** The exchange's character set: the declared one, or UTF-8. */
export function charsetOf(exchange?: Exchange): string {
  return declaredCharsetOf(exchange) ?? 'UTF-8';
}

export function isBinary(value: unknown): value is Uint8Array | StreamBody {
  return value instanceof Uint8Array || value instanceof StreamBody;
}

/** `copies` is 2 where the bytes go on to become text. */
function bufferOf(
  value: Uint8Array | StreamBody,
  exchange: Exchange | undefined,
  copies: 1 | 2,
): Buffer {
  if (value instanceof StreamBody) {
    claimBytes(exchange, value.size, copies);
    return value.bytes();
  }
  return Buffer.isBuffer(value) ? value : Buffer.from(value.buffer, value.byteOffset, value.length);
}

function charsetFor(value: Uint8Array | StreamBody, exchange?: Exchange): string | undefined {
  return (value instanceof StreamBody ? value.charset : undefined) ?? declaredCharsetOf(exchange);
}

/** A value as Camel's String. Bytes are decoded in their own or the exchange's character set. Null stays null. */
export function toText(value: unknown, exchange?: Exchange): string | null {
  if (typeof value === 'string') return value;
  if (value === null || value === undefined) return null;
  if (!isBinary(value))
    return isJsonNode(value) ? writeJson(value, { pretty: true }) : printValue(value);
  const charset = charsetFor(value, exchange);
  const bytes = bufferOf(value, exchange, 2);
  return charset === undefined ? bytes.toString() : decode(bytes, charset);
}

/** As `toText`, for a document to be parsed: it drops a byte order mark, and detects an undeclared character set. */
export function toDocumentText(
  value: unknown,
  exchange?: Exchange,
  estimate: Estimate = asValues,
): string | null {
  const text = documentText(value, exchange);
  if (text !== null) claimTree(exchange, text, estimate);
  return text;
}

function documentText(value: unknown, exchange?: Exchange): string | null {
  if (isBinary(value) && charsetFor(value, exchange) === undefined)
    return decodeDocument(bufferOf(value, exchange, 2));
  const text = toText(value, exchange);
  if (text === null) return null;
  if (isBinary(value) && isUtf8Name(charsetFor(value, exchange) ?? ''))
    refuseDamagedUtf8(text, () => bufferOf(value, exchange, 2));
  return withoutBom(text);
}

/** A value as bytes. Text is encoded in the exchange's character set. Null stays null. */
export function toBytes(value: unknown, exchange?: Exchange): Buffer | null {
  if (value === null || value === undefined) return null;
  if (isBinary(value)) return bufferOf(value, exchange, 1);
  if (isJsonNode(value)) return Buffer.from(writeJson(value));
  const charset = declaredCharsetOf(exchange);
  return charset === undefined
    ? Buffer.from(printValue(value))
    : encode(printValue(value), charset);
}
