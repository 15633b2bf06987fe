import { decode } from '../../../core/charsets.js';
import { ROUNDING_MODES } from '../../../core/java/decimal.js';
import { type JavaMap, MapEntry } from '../../../core/java/maps.js';
import {
  compareNumbers,
  Decimal,
  type JavaNumber,
  toBigInt,
  toDouble,
} from '../../../core/java/numbers.js';
import { printValue } from '../../../core/java/print.js';
import { addAll, compare, itemsOf, print } from '../runtime/basics.js';
import { NUMBER_TYPES } from '../runtime/casts.js';
import { hashOrder, OrderedMap, OrderedSet, treeOrder } from '../runtime/hashed.js';
import { entriesOf, mapFrom, putAll, strictlyEqual } from '../runtime/maps.js';
import { asLong, BigInteger } from '../runtime/number-types.js';
import { parseDecimal, parseWhole } from '../runtime/numbers.js';
import type { Methods, ScriptClass } from '../runtime/signatures.js';
import {
  type Character,
  type Closure,
  failure,
  Instance,
  isJavaArray,
  StringBuilder,
} from '../runtime/values.js';
import { TIME_CLASSES } from '../time/classes.js';
import { comparator } from './aggregates.js';
import * as bytes from './bytes.js';
import { EXCHANGE_CONSTANTS } from './camel.js';
import { dateFormatStatics, dateStatics, zoneStatics } from './dates.js';
import { builderStatics, outputStatics } from './json.js';
import { exactDecimal, mathStatics } from './numbers.js';
import { PATTERN_FLAGS, patternStatics } from './regex.js';
import { characterMethods, format } from './strings.js';
import { decimalFormatStatics, normalizerStatics, xmlUtilStatics } from './text-formats.js';
import { xmlSlurperStatics } from './xml.js';

const plain = (kind: string, className: string): ScriptClass => ({
  statics: { 'new()': () => new Instance(kind, className, undefined) },
});
const named = (
  kind: string,
  className: string,
  names: readonly string[],
  toText = (name: string) => name,
): ScriptClass => ({
  constants: Object.fromEntries(
    names.map((name) => [name, new Instance(kind, className, toText(name))]),
  ),
});
const spreadArray = (values: unknown[]): unknown[] =>
  values.length === 1 && isJavaArray(values[0]) ? [...itemsOf(values[0])] : values;

function numberClass(
  name: string,
  parser: string,
  constants?: ScriptClass['constants'],
  more?: Methods<null>,
): ScriptClass {
  const [fromNumber, fromText] = NUMBER_TYPES.get(name) as [
    (value: JavaNumber) => unknown,
    (text: string) => unknown,
  ];
  const statics: Methods<null> = {
    ...more,
    [`new|valueOf|${parser}(text)`]: (_, text: string) => fromText(text),
    [`new|valueOf|${parser}(null)`]: () => fromText('null'),
    [`new|valueOf(${{ Integer: 'int32', Long: 'whole' }[name] ?? 'number'})`]: (
      _,
      value: JavaNumber,
    ) => fromNumber(value),
    'toString(number)': (_, value: JavaNumber) => print(fromNumber(value)),
    'compare(number number)': (_, a: JavaNumber, b: JavaNumber) => compareNumbers(a, b),
  };
  return { statics, constants };
}

const radixStatics = (bits: 32 | 64): Methods<null> => ({
  [`valueOf|${bits === 32 ? 'parseInt' : 'parseLong'}(text int)`]: (
    _,
    text: string,
    radix: number,
  ) => parseWhole(text, bits, radix),
  'toString(number int)': (_, value: JavaNumber, radix: number) => toBigInt(value).toString(radix),
  'toHexString(number)': (_, value: JavaNumber) =>
    BigInt.asUintN(bits, toBigInt(value)).toString(16),
  'toBinaryString(number)': (_, value: JavaNumber) =>
    BigInt.asUintN(bits, toBigInt(value)).toString(2),
});

const stringStatics: Methods<null> = {
  'new(bytes any?)': (_, content: Buffer, charset: unknown = 'UTF-8') =>
    decode(content, print(charset)),
  'new(text?)': (_, text: string = '') => text,
  'new(list)': (_, chars: unknown[]) => chars.join(''),
  'valueOf(any)': (_, value: unknown) => printValue(value),
  'format(text any*)': (_, template: string, ...values: unknown[]) =>
    format(template, spreadArray(values)),
  'format(locale text any*)': (_, _locale: unknown, template: string, ...values: unknown[]) =>
    format(template, spreadArray(values)),
  'join(text list)': (_, separator: string, parts: unknown[]) =>
    parts.map(printValue).join(separator),
  'join(text text*)': (_, separator: string, ...parts: string[]) => parts.join(separator),
};

const builder: ScriptClass = {
  statics: {
    'new(text)': (_, text: string) => new StringBuilder(text),
    'new(int?)': () => new StringBuilder(''),
  },
};
const list: ScriptClass = {
  statics: { 'new(list)': (_, items: unknown[]) => [...items], 'new(int?)': () => [] },
};

const mapClass = (create: (capacity?: number) => JavaMap): ScriptClass => ({
  statics: {
    'new(int?)': (_, capacity?: number) => create(capacity),
    'new(map)': (_, map: JavaMap) =>
      putAll(create(entriesOf(map).length / 0.75 + 1), entriesOf(map)),
  },
});
const setClass = (create: (capacity?: number) => Set<unknown>): ScriptClass => ({
  statics: {
    'new(int?)': (_, capacity?: number) => create(capacity),
    'new(list)': (_, items: unknown[]) =>
      addAll(create(Math.max(16, items.length / 0.75 + 1)), items),
  },
});

const collectionsStatics: Methods<null> = {
  'emptyList()': () => [],
  'emptyMap()': () => ({}),
  'singletonList(any)': (_, item: unknown) => [item],
  'singletonMap(any any)': (_, key: unknown, value: unknown) => mapFrom([new MapEntry(key, value)]),
  'sort(list closure?)': (_, items: unknown[], closure?: Closure) =>
    void items.sort(comparator(closure)),
  'reverse(list)': (_, items: unknown[]) => void items.reverse(),
  'max(list)': (_, items: unknown[]) =>
    items.reduce((best, item) => (compare(item, best) > 0 ? item : best)),
  'min(list)': (_, items: unknown[]) =>
    items.reduce((best, item) => (compare(item, best) < 0 ? item : best)),
};

const objectsStatics: Methods<null> = {
  'equals(any any)': (_, a: unknown, b: unknown) => strictlyEqual(a, b),
  'isNull(any)': (_, value: unknown) => value === null,
  'nonNull(any)': (_, value: unknown) => value !== null,
  'toString(any text?)': (_, value: unknown, fallback?: string) => printValue(value ?? fallback),
  'requireNonNull(any text?)'(_, value: unknown, message: string = 'The value is null') {
    if (value === null) throw failure('NullPointerException', message);
    return value;
  },
};

const systemStatics: Methods<null> = {
  'currentTimeMillis()': () => asLong(Date.now()),
  'nanoTime()': () => asLong(process.hrtime.bigint()),
  'lineSeparator()': () => '\n',
  'getenv(text)': (_, name: string) =>
    Object.hasOwn(process.env, name) ? process.env[name] : null,
};

const characterStatics: Methods<null> = {
  ...Object.fromEntries(
    Object.entries(characterMethods).map(([signature, method]) => [
      signature.replace('()', '(character)'),
      (_: null, char: Character) => (method as (char: Character) => unknown)(char),
    ]),
  ),
  'digit(character int)': (_, { text: char }: Character, radix: number) =>
    /^[\da-z]$/i.test(char) && parseInt(char, 36) < radix ? parseInt(char, 36) : -1,
  'getNumericValue(character)': (_, { text: char }: Character) =>
    /^[\da-z]$/i.test(char) ? parseInt(char, 36) : -1,
};

const precision = (digits: number, mode: unknown = 'HALF_UP'): unknown =>
  new Instance('precision', 'java.math.MathContext', [digits, mode]);
const typesOnly = (prefix: string, names: string): [string, ScriptClass][] =>
  names.split(' ').map((name) => [prefix + name, {}]);

export const CLASSES = new Map<string, ScriptClass>([
  ...typesOnly('java.lang.', 'Object Number CharSequence Comparable Iterable Short Byte'),
  ...typesOnly('java.util.', 'Collection Map Set SortedSet Map.Entry'),
  ...typesOnly('java.io.', 'InputStream Serializable'),
  ...typesOnly('groovy.', 'lang.Closure lang.Range xml.slurpersupport.GPathResult'),
  [
    'java.util.regex.Matcher',
    { statics: { 'quoteReplacement(text)': (_, text: string) => text.replace(/[\\$]/g, '\\$&') } },
  ],
  ['org.apache.camel.Message', {}],
  ['org.apache.camel.Exchange', { constants: EXCHANGE_CONSTANTS }],
  ['java.lang.String', { statics: stringStatics }],
  ['java.lang.StringBuilder', builder],
  ['java.lang.StringBuffer', builder],
  ['java.lang.Character', { statics: characterStatics }],
  ['java.lang.Math', { statics: mathStatics, constants: { PI: Math.PI, E: Math.E } }],
  ['java.lang.System', { statics: systemStatics }],
  [
    'java.lang.Boolean',
    {
      statics: {
        'valueOf|parseBoolean(any)': (_, value: unknown) => print(value).toLowerCase() === 'true',
      },
      constants: { TRUE: true, FALSE: false },
    },
  ],
  [
    'java.lang.Integer',
    numberClass(
      'Integer',
      'parseInt',
      { MAX_VALUE: 2 ** 31 - 1, MIN_VALUE: -(2 ** 31) },
      radixStatics(32),
    ),
  ],
  [
    'java.lang.Long',
    numberClass(
      'Long',
      'parseLong',
      { MAX_VALUE: 2n ** 63n - 1n, MIN_VALUE: -(2n ** 63n) },
      radixStatics(64),
    ),
  ],
  ['java.lang.Float', numberClass('Float', 'parseFloat')],
  [
    'java.lang.Double',
    numberClass('Double', 'parseDouble', {
      MAX_VALUE: Number.MAX_VALUE,
      NaN,
      POSITIVE_INFINITY: Infinity,
      NEGATIVE_INFINITY: -Infinity,
    }),
  ],
  [
    'java.math.BigInteger',
    {
      statics: {
        'new(text int?)': (_, text: string, radix?: number) => parseWhole(text, undefined, radix),
        'new(int bytes)': (_, sign: number, magnitude: Buffer) =>
          new BigInteger(BigInt(sign) * BigInt(`0x0${magnitude.toString('hex')}`)),
        'valueOf(number)': (_, value: JavaNumber) => new BigInteger(toBigInt(value)),
      },
      constants: { ZERO: new BigInteger(0n), ONE: new BigInteger(1n), TEN: new BigInteger(10n) },
    },
  ],
  [
    'java.math.BigDecimal',
    {
      statics: {
        'new(text)': (_, text: string) => parseDecimal(text),
        'new(number)': (_, value: JavaNumber) => exactDecimal(value),
        'valueOf(number)': (_, value: JavaNumber) =>
          parseDecimal(print(value instanceof Decimal ? toDouble(value) : value)),
        'valueOf(number int)': (_, value: JavaNumber, scale: number) =>
          new Decimal(toBigInt(value), scale),
      },
      constants: {
        ZERO: new Decimal(0n),
        ONE: new Decimal(1n),
        TEN: new Decimal(10n),
        ...Object.fromEntries(ROUNDING_MODES.map((mode, index) => [`ROUND_${mode}`, index])),
      },
    },
  ],
  ['java.math.RoundingMode', named('rounding', 'java.math.RoundingMode', ROUNDING_MODES)],
  [
    'java.math.MathContext',
    {
      statics: {
        'new(int rounding?)': (_, digits: number, mode?: unknown) => precision(digits, mode),
      },
      constants: {
        DECIMAL32: precision(7, 'HALF_EVEN'),
        DECIMAL64: precision(16, 'HALF_EVEN'),
        DECIMAL128: precision(34, 'HALF_EVEN'),
      },
    },
  ],
  ['java.util.List', { statics: { 'of(any*)': (_, ...items: unknown[]) => spreadArray(items) } }],
  [
    'java.util.Arrays',
    { statics: { 'asList(any*)': (_, ...items: unknown[]) => spreadArray(items) } },
  ],
  ['java.util.ArrayList', list],
  ['java.util.LinkedList', list],
  ['java.util.LinkedHashMap', mapClass(() => ({}))],
  ['java.util.HashMap', mapClass((capacity) => new OrderedMap(hashOrder(capacity)))],
  ['java.util.TreeMap', mapClass(() => new OrderedMap(treeOrder))],
  ['java.util.LinkedHashSet', setClass(() => new Set())],
  ['java.util.HashSet', setClass((capacity) => new OrderedSet(hashOrder(capacity)))],
  ['java.util.TreeSet', setClass(() => new OrderedSet(treeOrder))],
  ['java.util.Collections', { statics: collectionsStatics }],
  ['java.util.Objects', { statics: objectsStatics }],
  ...TIME_CLASSES,
  ['java.util.Date', { statics: dateStatics }],
  ['java.util.TimeZone', { statics: zoneStatics }],
  ['java.util.Locale', named('locale', 'java.util.Locale', ['ROOT', 'ENGLISH', 'US'])],
  ['java.util.UUID', { statics: bytes.uuidStatics }],
  ['java.util.Random', plain('random', 'java.util.Random')],
  ['java.util.Base64', { statics: bytes.base64Statics }],
  ['java.util.regex.Pattern', { statics: patternStatics, constants: PATTERN_FLAGS }],
  ['java.text.SimpleDateFormat', { statics: dateFormatStatics }],
  ['java.text.DecimalFormat', { statics: decimalFormatStatics }],
  ['java.text.Normalizer', { statics: normalizerStatics }],
  [
    'java.text.Normalizer.Form',
    named('form', 'java.text.Normalizer$Form', ['NFC', 'NFD', 'NFKC', 'NFKD']),
  ],
  ['groovy.xml.XmlUtil', { statics: xmlUtilStatics }],
  ['java.net.URLEncoder', { statics: bytes.urlEncoderStatics }],
  ['java.net.URLDecoder', { statics: bytes.urlDecoderStatics }],
  ['java.security.MessageDigest', { statics: bytes.messageDigestStatics }],
  [
    'java.nio.charset.StandardCharsets',
    named(
      'charset',
      'java.nio.charset.Charset',
      ['UTF_8', 'UTF_16', 'UTF_16BE', 'UTF_16LE', 'ISO_8859_1', 'US_ASCII'],
      (name) => name.replaceAll('_', '-'),
    ),
  ],
  ['groovy.json.JsonSlurper', plain('jsonSlurper', 'groovy.json.JsonSlurper')],
  ['groovy.json.JsonOutput', { statics: outputStatics }],
  ['groovy.json.JsonBuilder', { statics: builderStatics }],
  ['groovy.xml.XmlSlurper', { statics: xmlSlurperStatics }],
]);
