import { decode } from '../../../core/charsets.js';
import { printValue } from '../../../core/java/print.js';
import { print } from '../runtime/basics.js';
import { hashCode } from '../runtime/hashed.js';
import { isMatch } from '../runtime/maps.js';
import { asLong } from '../runtime/number-types.js';
import {
  enumClass,
  type Methods,
  type ScriptClass,
  spreadArray,
  typesOnly,
} from '../runtime/signatures.js';
import { type Character, Instance, isJavaArray, StringBuilder } from '../runtime/values.js';
import { CALENDAR_CLASSES } from '../time/calendar.js';
import { TIME_CLASSES } from '../time/classes.js';
import * as bytes from './bytes.js';
import { EXCHANGE_CONSTANTS } from './camel.js';
import { COLLECTION_CLASSES } from './collection-classes.js';
import { CASE_INSENSITIVE_ORDER } from './comparators.js';
import { CRYPTO_CLASSES } from './crypto.js';
import { dateFormatStatics, dateStatics, zoneStatics } from './dates.js';
import { CONSOLE, IO_CLASSES } from './io.js';
import { builderStatics, outputStatics } from './json.js';
import { type Locale, LOCALE_CLASS, styleOf } from './locales.js';
import { markupStatics } from './markup.js';
import { NUMBER_CLASSES } from './number-classes.js';
import { mathStatics } from './numbers.js';
import { nonNull } from './optionals.js';
import { PATTERN_FLAGS, patternStatics } from './regex.js';
import { joinerStatics } from './string-builders.js';
import { characterMethods, format } from './strings.js';
import {
  decimalFormatStatics,
  normalizerStatics,
  numberFormatStatics,
  symbolsStatics,
} from './text-formats.js';
import { uriStatics } from './uri.js';
import { xmlUtilStatics } from './xml-writing.js';
import { xmlSlurperStatics } from './xml.js';

const plain = (kind: string, className: string): ScriptClass => ({
  statics: { 'new()': () => new Instance(kind, className, undefined) },
});
const stringStatics: Methods<null> = {
  'new(bytes any?)': (_, content: Buffer, charset: unknown = 'UTF-8') =>
    decode(content, print(charset)),
  'new(text?)': (_, text: string = '') => text,
  'new(list)': (_, chars: unknown[]) => chars.join(''),
  'valueOf(any)': (_, value: unknown) =>
    Array.isArray(value) && isJavaArray(value) ? print(value) : printValue(value),
  'format(text any*)': (_, template: string, ...values: unknown[]) =>
    format(template, spreadArray(values)),
  'format(locale text any*)': (_, _locale: unknown, template: string, ...values: unknown[]) =>
    format(template, spreadArray(values)),
  'format(numberLocale text any*)': (_, locale: Locale, template: string, ...values: unknown[]) =>
    format(template, spreadArray(values), styleOf(locale)),
  'join(text list)': (_, separator: string, parts: unknown[]) =>
    parts.map(printValue).join(separator),
  'join(text text*)': (_, separator: string, ...parts: string[]) => parts.join(separator),
};

const builderClass = (className: string): [string, ScriptClass] => [
  className,
  {
    statics: {
      'new(text)': (_, text: string) => new StringBuilder(text, className),
      'new(int?)': () => new StringBuilder('', className),
    },
  },
];

const objectsStatics: Methods<null> = {
  'equals(any any)': (_, a: unknown, b: unknown) => isMatch(b, a),
  'isNull(any)': (_, value: unknown) => value === null,
  'nonNull(any)': (_, value: unknown) => value !== null,
  'toString(any text?)': (_, value: unknown, fallback?: string) => printValue(value ?? fallback),
  'requireNonNull(any text?)': (_, value: unknown, message?: string) => nonNull(value, message),
  'requireNonNullElse(any any)': (_, value: unknown, other: unknown) => nonNull(value ?? other),
  'hashCode(any)': (_, value: unknown) => hashCode(value),
  'hash(any*)': (_, ...values: unknown[]) => hashCode(values),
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
  ...Object.fromEntries(
    Object.entries(characterMethods)
      .filter(([signature]) => signature.startsWith('is'))
      .map(([signature, method]) => [
        signature.replace('()', '(int32)'),
        (_: null, code: number) =>
          (method as (char: string) => unknown)(String.fromCodePoint(code)),
      ]),
  ),
  'digit(character int)': (_, { text: char }: Character, radix: number) =>
    /^[\da-z]$/i.test(char) && parseInt(char, 36) < radix ? parseInt(char, 36) : -1,
  'getNumericValue(character)': (_, { text: char }: Character) =>
    /^[\da-z]$/i.test(char) ? parseInt(char, 36) : -1,
};

export const CLASSES = new Map<string, ScriptClass>([
  ...typesOnly('java.lang.', 'Object Number CharSequence Comparable Iterable Byte'),
  ...typesOnly('java.text.', 'DateFormat'),
  ...typesOnly('java.io.', 'InputStream Serializable'),
  ...typesOnly(
    'groovy.',
    'transform.Field lang.Closure lang.GString lang.Range xml.slurpersupport.GPathResult',
  ),
  [
    'java.util.regex.Matcher',
    { statics: { 'quoteReplacement(text)': (_, text: string) => text.replace(/[\\$]/g, '\\$&') } },
  ],
  ['org.apache.camel.Message', {}],
  ['org.apache.camel.Exchange', { constants: EXCHANGE_CONSTANTS }],
  ['java.lang.String', { statics: stringStatics, constants: { CASE_INSENSITIVE_ORDER } }],
  builderClass('java.lang.StringBuilder'),
  builderClass('java.lang.StringBuffer'),
  ['java.lang.Character', { statics: characterStatics }],
  ['java.lang.Math', { statics: mathStatics, constants: { PI: Math.PI, E: Math.E } }],
  ['java.lang.System', { statics: systemStatics, constants: { out: CONSOLE, err: CONSOLE } }],
  [
    'java.lang.Boolean',
    {
      statics: {
        'valueOf|parseBoolean(any)': (_, value: unknown) => print(value).toLowerCase() === 'true',
      },
      constants: { TRUE: true, FALSE: false },
    },
  ],
  ...NUMBER_CLASSES,
  ...COLLECTION_CLASSES,
  ...IO_CLASSES,
  ...CRYPTO_CLASSES,
  ...CALENDAR_CLASSES,
  ['java.util.Objects', { statics: objectsStatics }],
  ...TIME_CLASSES,
  ['java.util.Date', { statics: dateStatics }],
  ['java.util.TimeZone', { statics: zoneStatics }],
  ['java.util.Locale', LOCALE_CLASS],
  ['java.util.UUID', { statics: bytes.uuidStatics }],
  ['java.util.StringJoiner', { statics: joinerStatics }],
  ['java.util.Random', plain('random', 'java.util.Random')],
  ['java.util.Base64', { statics: bytes.base64Statics }],
  ['java.util.regex.Pattern', { statics: patternStatics, constants: PATTERN_FLAGS }],
  ['java.text.SimpleDateFormat', { statics: dateFormatStatics }],
  ['java.text.DecimalFormat', { statics: decimalFormatStatics }],
  ['java.text.NumberFormat', { statics: numberFormatStatics }],
  ['java.text.DecimalFormatSymbols', { statics: symbolsStatics }],
  ['java.text.Normalizer', { statics: normalizerStatics }],
  [
    'java.text.Normalizer.Form',
    enumClass('form', 'java.text.Normalizer$Form', ['NFC', 'NFD', 'NFKC', 'NFKD']),
  ],
  ['groovy.xml.XmlUtil', { statics: xmlUtilStatics }],
  ['java.net.URLEncoder', { statics: bytes.urlEncoderStatics }],
  ['java.net.URLDecoder', { statics: bytes.urlDecoderStatics }],
  ['java.net.URI', { statics: uriStatics }],
  ['java.nio.charset.Charset', { statics: bytes.charsetStatics }],
  [
    'java.nio.charset.StandardCharsets',
    enumClass(
      'charset',
      'java.nio.charset.Charset',
      ['UTF_8', 'UTF_16', 'UTF_16BE', 'UTF_16LE', 'ISO_8859_1', 'US_ASCII'],
      (name) => name.replaceAll('_', '-'),
    ),
  ],
  ['groovy.json.JsonSlurper', plain('jsonSlurper', 'groovy.json.JsonSlurper')],
  ['groovy.json.JsonSlurperClassic', plain('classicSlurper', 'groovy.json.JsonSlurperClassic')],
  ['groovy.xml.MarkupBuilder', { statics: markupStatics }],
  ['groovy.json.JsonOutput', { statics: outputStatics }],
  ['groovy.json.JsonBuilder', { statics: builderStatics }],
  ['groovy.xml.XmlSlurper', { statics: xmlSlurperStatics }],
]);
