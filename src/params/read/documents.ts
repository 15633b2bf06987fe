import { isUtf8 } from 'node:buffer';
import { xmlEncodingOf } from '../../core/charsets.js';
import type { Exchange } from '../../core/exchange.js';
import { JsonParser, JsonSyntaxError } from '../../core/java/json-parser.js';
import {
  isMap,
  isPlainMap,
  mapEntries,
  mapGet,
  mapPut,
  type PlainMap,
} from '../../core/java/maps.js';
import { declaredCharsetOf, toDocumentText, toText } from '../../core/java/text.js';
import { ExactNumber } from '../../support/params/values.js';
import { type Notation, notationOf } from '../media.js';
import { appendField, MalformedXml, parseXml } from './xml-tree.js';

/** A message's fields as a tree of maps, lists and plain values. */
export interface Document {
  readonly root: unknown;
  /** Outside JSON, a field that stands once is also a list of one. */
  readonly notation: Notation;
  /** Why it could not be read, in words that repeat none of it. */
  readonly fault?: string;
}

// Were the second of two equal keys checked, a later system might still act on the first.
const JSON_OPTIONS = { refuseDuplicates: true, fraction: (text: string) => ExactNumber.read(text) };
const NO_FIELDS: Document = { root: null, notation: 'json' };
const MOST_FORM_LEVELS = 16;
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2}/;

export function bodyDocument(exchange: Exchange, forced: Notation | undefined): Document {
  const { body } = exchange;
  const contentType = toText(exchange.headers.getByKey('content-type')) ?? '';
  if (Buffer.isBuffer(body) && isDamagedUtf8(body, declaredCharsetOf(exchange)))
    return { ...NO_FIELDS, fault: 'the body is not valid UTF-8' };
  if (!isMap(body) && !Array.isArray(body))
    return parseDocument(toDocumentText(body, exchange) ?? '', forced ?? notationOf(contentType));
  // A Map is how a server hands over a form; any other tree was unmarshalled by the route.
  if (!(body instanceof Map) || !contentType.toLowerCase().includes('form'))
    return { root: body, notation: notationOf(contentType) === 'xml' ? 'xml' : 'json' };
  if (forced && forced !== 'form') return { ...NO_FIELDS, fault: 'the body was sent as a form' };
  return formDocument(mapEntries(body).map(([name, value]) => [String(name), value]));
}

/** To guess another character set for such bytes would quietly garble a payee's name. */
export function isDamagedUtf8(bytes: Buffer, charset: string | undefined): boolean {
  if (isUtf8(bytes)) return false;
  if (charset !== undefined) return /^utf-?8$/i.test(charset);
  const text = bytes.toString('latin1');
  const isUtf16 = text.includes('\0');
  return !isUtf16 && /^utf/i.test(xmlEncodingOf(text) ?? 'utf') && UTF8_SEQUENCE.test(text);
}

export function parseDocument(text: string, declared: Notation | undefined): Document {
  const first = /\S/.exec(text);
  if (!first) return NO_FIELDS;
  const notation = declared ?? guessNotation(first[0], text);
  try {
    if (notation === 'json')
      return { root: new JsonParser(text, JSON_OPTIONS).document(), notation };
    if (notation === 'xml') return { root: parseXml(text.slice(first.index)), notation };
  } catch (error) {
    if (!(error instanceof JsonSyntaxError || error instanceof MalformedXml)) throw error;
    const place = `line ${error.line}, column ${error.column}`;
    const what = /^Duplicate/i.test(error.message) ? 'has a key twice' : 'is malformed';
    // The rest of the parser's message may quote the body.
    const hint = /^Unexpected [^]*(: expected [^:]*) at line/.exec(error.message)?.[1] ?? '';
    return {
      ...NO_FIELDS,
      fault: `the ${notation?.toUpperCase()} body ${what} at ${place}${hint}`,
    };
  }
  if (notation === 'form') return formDocument(new URLSearchParams(text.trim()));
  return { ...NO_FIELDS, fault: 'the body is not JSON, XML or a form' };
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
