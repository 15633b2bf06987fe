import { decode, decodeDocument } from '../../../core/charsets.js';
import { dateFormat } from '../../../core/java/dates.js';
import { DEFAULT_JSON_DEPTH } from '../../../core/java/json-parser.js';
import { type JsonReadOptions, JsonSyntaxError, parseJson } from '../../../core/java/json.js';
import { isMap, type JavaMap, mapEntries, MapEntry } from '../../../core/java/maps.js';
import { Decimal, isNumber } from '../../../core/java/numbers.js';
import { isLazySequence } from '../../../core/java/types.js';
import { isText, itemsOf, print } from '../runtime/basics.js';
import { hashOrder, OrderedMap } from '../runtime/hashed.js';
import { build, buildEach } from '../runtime/json-building.js';
import { entriesOf, mapFrom } from '../runtime/maps.js';
import { Range } from '../runtime/range.js';
import { differs, failsInGroovy, type Run } from '../runtime/run.js';
import { callFitting, type Methods, overloadsOf } from '../runtime/signatures.js';
import {
  Closure,
  failure,
  GroovyObject,
  Instance,
  isJavaArray,
  LazyMap,
  ScriptRefusal,
  typeNameOf,
} from '../runtime/values.js';
import { Calendar } from '../time/calendar.js';
import { drain, type Reader } from './io.js';

const JSON_EXCEPTION = 'groovy.json.JsonException';
const READING: JsonReadOptions = {
  decimals: true,
  allowTrailing: true,
  allowTrailingComma: true,
  allowControlCharacters: true,
};

const SLURPING: JsonReadOptions = {
  ...READING,
  onMap: (map) => void new LazyMap(map),
  onBigInt(value) {
    if (BigInt.asIntN(64, value) !== value)
      differs("JsonSlurper kept an integer past 64 bits exact. Groovy's garbles it.");
  },
};

const LOOSE_NUMBER = /(?:"\s*:|[[,])\s*-?(?:0\d+|\d+\.)\s*[,\]}]/;

function slurp(text: string, options = SLURPING): unknown {
  if (text === '') throw failure('IllegalArgumentException', 'Text must not be null or empty');
  if (text.startsWith('\ufeff')) failsInGroovy('JSON that starts with a byte order mark');
  try {
    return parseJson(text, options);
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    if (LOOSE_NUMBER.test(text))
      differs("Groovy's JsonSlurper takes numbers such as 01 and 1. too.");
    throw failure(JSON_EXCEPTION, error.message);
  }
}

function withHashMaps(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withHashMaps);
  if (!isMap(value)) return value;
  const map = new OrderedMap(hashOrder());
  for (const [key, item] of mapEntries(value)) map.set(key, withHashMaps(item));
  return map;
}

const slurping = (read: (text: string) => unknown): Methods<unknown> => ({
  'parseText|parse(bytes)': (_, bytes: Buffer) => read(decodeDocument(bytes)),
  'parse(bytes text)': (_, bytes: Buffer, charset: string) => read(decode(bytes, charset)),
  'parse(reader)': (_, reader: Reader) => read(drain(reader)),
  'parseText(text)': (_, text: string) => read(text),
  'parseText(null)': () => slurp(''),
});

export const slurperMethods = slurping(slurp);
export const classicSlurperMethods = slurping((text) => withHashMaps(slurp(text, READING)));

const quote = (text: string): string =>
  JSON.stringify(text).replace(
    /[\x7f-\uffff]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

function keyToJson(key: unknown): string {
  if (key === null) failsInGroovy('writing a map with the key null as JSON');
  return quote(print(key));
}

function toJson(value: unknown, depth = 0): string {
  if (depth > DEFAULT_JSON_DEPTH)
    throw failure(JSON_EXCEPTION, 'The value nests too deeply, or holds itself');
  if (isText(value) || (value instanceof Instance && value.kind === 'uuid'))
    return quote(print(value));
  if (isNumber(value) && !(value instanceof Decimal) && !Number.isFinite(Number(value)))
    throw failure(JSON_EXCEPTION, `Number ${print(value)} can't be serialized as JSON`);
  if (typeof value !== 'object' || value === null || isNumber(value)) return print(value);
  if (value instanceof Closure) return toJson(build(value), depth + 1);
  if (value instanceof MapEntry) return toJson({ key: value.key, value: value.value }, depth);
  if (value instanceof Error)
    differs("Groovy writes an exception's whole stack as JSON. Write its message.");
  if (value instanceof Calendar) return toJson(new Date(value.time));
  if (value instanceof GroovyObject && value.kind === 'named') return quote(print(value));
  if (value instanceof Date)
    return quote(dateFormat("yyyy-MM-dd'T'HH:mm:ssZ", 'GMT').format(value));
  if (value instanceof Instance && value.kind === 'jsonBuilder')
    return toJson({ content: value.state as unknown }, depth);
  if (value instanceof GroovyObject && !(value instanceof Range))
    throw new ScriptRefusal(
      `JsonOutput cannot write ${typeNameOf(value)}. Turn it into text, a map or a list first.`,
    );
  if (Array.isArray(value) || value instanceof Set || isJavaArray(value) || isLazySequence(value))
    return `[${itemsOf(value)
      .map((item) => toJson(item, depth + 1))
      .join(',')}]`;
  const entries = isMap(value)
    ? entriesOf(value)
    : mapEntries({ ...value }).map(([key, item]) => ({ key, value: item }));
  return `{${entries.map((entry) => `${keyToJson(entry.key)}:${toJson(entry.value, depth + 1)}`).join(',')}}`;
}

function prettyPrint(json: string, keepsUnicode = false): string {
  slurp(json);
  let indent = '\n';
  return json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],:]|\s+/g, (token) => {
    if (token.startsWith('"')) return (keepsUnicode ? JSON.stringify : quote)(print(slurp(token)));
    if ('{['.includes(token)) return token + (indent += '    ');
    if ('}]'.includes(token)) return (indent = indent.slice(0, -4)) + token;
    return token === ',' ? token + indent : token === ':' ? ': ' : '';
  });
}

export const outputStatics: Methods<null> = {
  'toJson(any)': (_, value: unknown) => toJson(value),
  'prettyPrint(text boolean?)': (_, json: string, keepsUnicode?: boolean) =>
    prettyPrint(json, keepsUnicode),
};

class JsonBuilder extends Instance<unknown> {
  override toString(): string {
    return toJson(this.state);
  }
}

export const builderStatics: Methods<null> = {
  'new(any?)': (_, content: unknown = null) =>
    new JsonBuilder('jsonBuilder', 'groovy.json.JsonBuilder', content),
};

export const jsonBuilderMethods: Methods<JsonBuilder> = {
  'call(map)': (builder, content: unknown) => (builder.state = content),
  'call(list)': (builder, content: unknown) => (builder.state = content),
  'call(closure)': (builder, closure: Closure) => (builder.state = build(closure)),
  'call(list closure)': (builder, items: unknown[], closure: Closure) =>
    (builder.state = buildEach(items, closure)),
  'call(any*)': (builder, ...items: unknown[]) => (builder.state = items),
  'getContent()': ({ state }) => state,
  'toPrettyString()': (builder) => prettyPrint(builder.toString()),
};

const rootForms: Methods<null> = {
  'root(map?)': (_, content: unknown = {}) => content,
  'root(closure)': (_, closure: Closure) => build(closure),
  'root(map closure)': (_, map: JavaMap, closure: Closure) =>
    mapFrom([...entriesOf(map), ...entriesOf(build(closure))]),
  'root(list closure)': (_, items: unknown[], closure: Closure) => buildEach(items, closure),
};

/** Any other method of a builder names the one member of its content. Undefined if this is no builder. */
export function buildRoot(run: Run, builder: unknown, name: string, args: unknown[]): unknown {
  if (!(builder instanceof JsonBuilder)) return undefined;
  const content = callFitting(overloadsOf(rootForms, 'root'), run, null, args);
  if (content === undefined)
    throw failure(JSON_EXCEPTION, `${name} takes a map, a closure, or a list and a closure`);
  return (builder.state = mapFrom([new MapEntry(name, content)]));
}
