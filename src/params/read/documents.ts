import { isUtf8 } from 'node:buffer';
import { isKnownCharset, xmlEncodingOf } from '../../core/charsets.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { JsonParser, JsonSyntaxError } from '../../core/java/json-parser.js';
import { jsonNesting } from '../../core/java/limits.js';
import {
  isMap,
  isPlainMap,
  mapEntries,
  mapGet,
  mapPut,
  type PlainMap,
} from '../../core/java/maps.js';
import { declaredCharsetOf, isBinary, toDocumentText, toText } from '../../core/java/text.js';
import { StreamBody } from '../../core/stream-body.js';
import { xmlNesting } from '../../support/xml/limits.js';
import { XmlSyntaxError } from '../../support/xml/scan.js';
import { ExactNumber } from '../../support/params/values.js';
import { type Notation, notationOf } from '../media.js';
import { appendField, xmlFields } from './xml-tree.js';

/** A message's fields as a tree of maps, lists and plain values. */
export interface Document {
  readonly root: unknown;
  /** Outside JSON, a field that stands once is also a list of one. */
  readonly notation: Notation;
  /** Why it could not be read, in words that repeat none of it. */
  readonly fault?: string;
}

const fraction = (text: string): unknown => ExactNumber.read(text);
const NO_FIELDS: Document = { root: null, notation: 'json' };
const MOST_FORM_LEVELS = 16;
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2}/;

/** How deep a body may nest. */
export type Nesting = Readonly<Record<'json' | 'xml', number>>;

export function bodyDocument(
  exchange: Exchange,
  forced: Notation | undefined,
  nesting: Nesting,
): Document {
  const { body } = exchange;
  const contentType = toText(exchange.headers.getByKey('content-type')) ?? '';
  if (!isMap(body) && !Array.isArray(body)) {
    const text = bodyText(exchange);
    return typeof text === 'string'
      ? parseDocument(text, forced ?? notationOf(contentType), nesting)
      : text;
  }
  // A Map is how a server hands over a form; any other tree was unmarshalled by the route.
  if (!(body instanceof Map) || !contentType.toLowerCase().includes('form'))
    return { root: body, notation: notationOf(contentType) === 'xml' ? 'xml' : 'json' };
  if (forced && forced !== 'form') return { ...NO_FIELDS, fault: 'the body was sent as a form' };
  return formDocument(mapEntries(body).map(([name, value]) => [String(name), value]));
}

/** Bytes in the wrong character set are the sender's fault, as a malformed body is. */
function bodyText(exchange: Exchange): string | Document {
  const { body } = exchange;
  const charset =
    (body instanceof StreamBody ? body.charset : undefined) ?? declaredCharsetOf(exchange);
  if (isBinary(body) && charset !== undefined && !isKnownCharset(charset))
    return { ...NO_FIELDS, fault: 'the body names a character set that is not known' };
  let text: string;
  try {
    text = toDocumentText(body, exchange) ?? '';
  } catch (error) {
    if (!(error instanceof JavaException && error.className.endsWith('MalformedInputException')))
      throw error;
    return {
      ...NO_FIELDS,
      fault: 'the body is not UTF-8, and Content-Type names no other charset',
    };
  }
  const bytes = body instanceof StreamBody ? body.bytes() : body;
  if (!Buffer.isBuffer(bytes) || !isDamagedUtf8(bytes, charset)) return text;
  return { ...NO_FIELDS, fault: 'the body is not valid UTF-8' };
}

/** To guess another character set for such bytes would quietly garble a payee's name. */
export function isDamagedUtf8(bytes: Buffer, charset: string | undefined): boolean {
  if (isUtf8(bytes)) return false;
  if (charset !== undefined) return /^utf-?8$/i.test(charset);
  const text = bytes.toString('latin1');
  const isUtf16 = text.includes('\0');
  return !isUtf16 && /^utf/i.test(xmlEncodingOf(text) ?? 'utf') && UTF8_SEQUENCE.test(text);
}

export function parseDocument(
  text: string,
  declared: Notation | undefined,
  nesting: Nesting,
): Document {
  const first = /\S/.exec(text);
  if (!first) return NO_FIELDS;
  const notation = declared ?? guessNotation(first[0], text);
  try {
    // Were the second of two equal keys checked, a later system might still act on the first.
    if (notation === 'json')
      return {
        root: new JsonParser(text, {
          refuseDuplicates: true,
          fraction,
          maxDepth: nesting.json,
        }).document(),
        notation,
      };
    if (notation === 'xml') return { root: xmlFields(text, nesting.xml), notation };
  } catch (error) {
    return { ...NO_FIELDS, fault: faultOf(error) };
  }
  if (notation === 'form') return formDocument(new URLSearchParams(text.trim()));
  return { ...NO_FIELDS, fault: 'the body is not JSON, XML or a form' };
}

/** The parsers' own messages may quote the body. */
function faultOf(error: unknown): string {
  if (error instanceof XmlSyntaxError) {
    const what = error.isPastLimit ? `nests deeper than ${xmlNesting.key} allows` : 'is malformed';
    return `the XML body ${what} at line ${error.lineNumber}, column ${error.columnNumber}`;
  }
  if (!(error instanceof JsonSyntaxError)) throw error;
  const { reason, line, column } = error;
  const place = `at line ${line}, column ${column}`;
  if (/^Duplicate/i.test(reason)) return `the JSON body has a key twice ${place}`;
  if (reason.startsWith('JSON nests'))
    return `the JSON body nests deeper than ${jsonNesting.key} allows ${place}`;
  const hint = /^Unexpected [^]*(: expected [^:]*)$/.exec(reason)?.[1] ?? '';
  return `the JSON body is malformed ${place}${hint}`;
}

function guessNotation(first: string, text: string): Notation | undefined {
  if (first === '{' || first === '[') return 'json';
  if (first === '<') return 'xml';
  return text.includes('=') ? 'form' : undefined;
}

export function queryDocument(exchange: Exchange): Document {
  return formDocument(new URLSearchParams(toText(exchange.headers.get('CamelHttpQuery')) ?? ''));
}

/** A server makes headers of the query's parameters and a form's fields too; those do not count. */
export function headerDocument(exchange: Exchange, name: string): Document {
  const { headers, body } = exchange;
  const header = headers.get(name);
  const query = toText(headers.getByKey('camelhttpquery'));
  const isForm = body instanceof Map && headers.has('CamelHttpMethod');
  if (header === undefined || (!query && !isForm)) return { root: header, notation: 'form' };
  const values: unknown[] = [header].flat();
  const pairs = [...new URLSearchParams(query ?? ''), ...(isForm ? mapEntries(body) : [])];
  const added = pairs
    .filter(([key]) => String(key).toLowerCase() === name.toLowerCase())
    .flatMap(([, value]) => value);
  // They come after the real headers, unless the route has since set its own.
  const count = values.length - added.length;
  const own = added.every((value, at) => value === values[count + at])
    ? values.slice(0, count)
    : values;
  return { root: own.length > 1 ? own : own[0], notation: 'form' };
}

/** `card.number` and `card[number]` nest, and `tag[]` is `tag`, so that paths read as in JSON. */
function formDocument(pairs: Iterable<readonly [string, unknown]>): Document {
  const root: PlainMap = {};
  for (const [name, value] of pairs) {
    const fields = name.split(/[.[\]]+/, MOST_FORM_LEVELS).filter(Boolean);
    const last = fields.pop() ?? name;
    let parent: unknown = root;
    for (const field of fields) {
      if (!isPlainMap(parent)) break;
      if (mapGet(parent, field) === null) mapPut(parent, field, {});
      parent = mapGet(parent, field);
    }
    if (!isPlainMap(parent)) continue;
    for (const item of Array.isArray(value) ? value : [value]) appendField(parent, last, item);
  }
  return { root, notation: 'form' };
}
