import { MapEntry } from '../../../core/java/maps.js';
import { kindOf } from '../../../core/java/methods.js';
import { toBytes } from '../../../core/java/text.js';
import { isLazySequence, JavaClass } from '../../../core/java/types.js';
import { itemsOf, print } from '../runtime/basics.js';
import { OrderedMap } from '../runtime/hashed.js';
import { BigInteger, JavaByte } from '../runtime/number-types.js';
import { type Methods, type Overload, overloadsOf } from '../runtime/signatures.js';
import { classMarkOf, GroovyObject, isJavaArray } from '../runtime/values.js';
import { isMapValues } from '../runtime/views.js';
import { adjustingMethods } from '../time/adjusters.js';
import { calendarMethods, timeUnitMethods } from '../time/calendar.js';
import * as time from '../time/methods.js';
import { periodMethods } from '../time/periods.js';
import { TEMPORAL_TYPES } from '../time/temporal.js';
import { yearMonthMethods } from '../time/year-months.js';
import { groupingMethods, totalMethods } from './aggregates.js';
import * as bytes from './bytes.js';
import * as camel from './camel.js';
import * as collections from './collections.js';
import { comparatorMethods } from './comparators.js';
import {
  checksumMethods,
  digestMethods,
  hexMethods,
  macMethods,
  messageDigestMethods,
} from './crypto.js';
import { dateFormatMethods, dateMethods } from './dates.js';
import { closingMethods, consoleMethods, readerMethods } from './io.js';
import { iteratorMethods, nullMethods } from './iterators.js';
import { classicSlurperMethods, jsonBuilderMethods, slurperMethods } from './json.js';
import { withWarnings } from './leniencies.js';
import { loopMethods } from './loops.js';
import { entryMethods, mapMethods, sortedMapMethods } from './maps.js';
import { markupMethods, mkpMethods } from './markup.js';
import { bigIntegerMethods, decimalMethods, numberMethods } from './numbers.js';
import { booleanMethods, classMethods, closureMethods, objectMethods } from './objects.js';
import { optionalMethods } from './optionals.js';
import { matcherMethods, patternMethods, regexMethods } from './regex.js';
import { numberStreamMethods, streamMethods } from './streams.js';
import { builderMethods, joinerMethods } from './string-builders.js';
import { characterMethods, stringMethods } from './strings.js';
import { decimalFormatMethods, symbolsMethods } from './text-formats.js';
import { toUriMethods, uriMethods } from './uri.js';
import { xmlMethods, xmlSlurperMethods } from './xml.js';

/** A table, with what turns a receiver into the form that the table takes. */
type Layer = readonly [methods: Methods, adapt?: (receiver: unknown) => unknown];

const asText = (value: unknown): string => print(value);
const TEXT: Layer[] = [
  [stringMethods, asText],
  [regexMethods, asText],
  [digestMethods, asText],
  [bytes.decodingMethods, asText],
  [toUriMethods, asText],
];
const SEQUENCE: Layer[] = [
  [collections.collectionMethods],
  [groupingMethods],
  [totalMethods, itemsOf],
  [collections.sequenceMethods, itemsOf],
];
const LIST: Layer[] = [
  [collections.listMethods],
  [collections.growingMethods],
  [collections.removalMethods],
  ...SEQUENCE,
];
const COMMON: Layer[] = [[loopMethods], [objectMethods]];

/** The tables of each kind of value, most specific first. */
const LAYERS: Record<string, Layer[] | undefined> = {
  string: TEXT,
  gstring: TEXT,
  binary: [
    [bytes.byteMethods, (value) => toBytes(value)],
    [digestMethods, (value) => toBytes(value)],
    [closingMethods],
    ...TEXT,
  ],
  bytes: [[bytes.byteMethods], [digestMethods], ...SEQUENCE],
  builder: [[builderMethods], [closingMethods], ...TEXT],
  character: [[characterMethods]],
  list: LIST,
  linkedList: [[collections.linkedListMethods], ...LIST],
  array: [[collections.arrayMethods], [collections.listMethods], ...SEQUENCE],
  set: [[collections.setMethods], [collections.removalMethods], ...SEQUENCE],
  range: [[collections.rangeMethods], [collections.listMethods, itemsOf], ...SEQUENCE],
  values: [[collections.mapValuesMethods], [collections.removalMethods], ...SEQUENCE],
  sequence: SEQUENCE,
  iterator: [[iteratorMethods]],
  null: [[nullMethods]],
  map: [[mapMethods], [groupingMethods]],
  sortedMap: [[sortedMapMethods], [mapMethods], [groupingMethods]],
  entry: [[entryMethods]],
  stream: [[streamMethods]],
  numberStream: [[numberStreamMethods], [streamMethods]],
  optional: [[optionalMethods]],
  number: [[numberMethods]],
  decimal: [[decimalMethods], [numberMethods]],
  bigInteger: [[bigIntegerMethods], [numberMethods]],
  boolean: [[booleanMethods]],
  class: [[classMethods]],
  closure: [[closureMethods], [comparatorMethods]],
  date: [[dateMethods]],
  dateFormat: [[dateFormatMethods]],
  ...Object.fromEntries(
    TEMPORAL_TYPES.map((type) => [type, [[time.temporalMethods(type)], [adjustingMethods(type)]]]),
  ),
  duration: [[time.durationMethods]],
  period: [[periodMethods]],
  YearMonth: [[yearMonthMethods]],
  calendar: [[calendarMethods]],
  timeUnit: [[timeUnitMethods]],
  formatter: [[time.formatterMethods]],
  unit: [[time.unitMethods]],
  named: [[time.namedMethods]],
  zoneId: [[time.zoneIdMethods]],
  decimalFormat: [[decimalFormatMethods]],
  pattern: [[patternMethods]],
  matcher: [[matcherMethods]],
  xml: [[xmlMethods], ...SEQUENCE],
  xmlSlurper: [[xmlSlurperMethods]],
  jsonSlurper: [[slurperMethods]],
  jsonBuilder: [[jsonBuilderMethods]],
  encoder: [[bytes.encoderMethods]],
  decoder: [[bytes.decoderMethods]],
  digest: [[messageDigestMethods]],
  mac: [[macMethods]],
  checksum: [[checksumMethods]],
  hex: [[hexMethods]],
  charset: [[bytes.charsetMethods]],
  uri: [[uriMethods]],
  reader: [[readerMethods], [closingMethods]],
  console: [[consoleMethods]],
  joiner: [[joinerMethods]],
  symbols: [[symbolsMethods]],
  markup: [[markupMethods]],
  mkp: [[mkpMethods]],
  classicSlurper: [[classicSlurperMethods]],
  random: [[bytes.randomMethods]],
  exchange: [[camel.exchangeMethods]],
  message: [[camel.messageMethods]],
  context: [[camel.contextMethods]],
  log: [[camel.logMethods]],
  exception: [[camel.exceptionMethods]],
};

export function groovyKindOf(value: unknown): string {
  if (value instanceof GroovyObject) return value.kind;
  const kind = kindOf(value);
  if (kind === 'list') {
    if (isJavaArray(value)) return 'array';
    return isMapValues(value)
      ? 'values'
      : classMarkOf(value) === 'java.util.LinkedList'
        ? 'linkedList'
        : kind;
  }
  if (kind === 'map')
    return value instanceof OrderedMap && value.ordering.prefix === 'Tree' ? 'sortedMap' : kind;
  if (kind === 'binary') return isJavaArray(value) ? 'bytes' : kind;
  if (value instanceof BigInteger) return 'bigInteger';
  if (value instanceof JavaByte) return 'number';
  if (kind !== 'object') return kind;
  if (value instanceof MapEntry) return 'entry';
  if (value instanceof JavaClass) return 'class';
  return value === null ? 'null' : isLazySequence(value) ? 'sequence' : kind;
}

const layersOf = (kind: string): Layer[] => [...(LAYERS[kind] ?? []), ...COMMON];

/** The overloads as their tables have them, which is all that the checks at load need. */
const declared = (kind: string, name: string): Overload[] =>
  layersOf(kind).flatMap(([methods]) => overloadsOf(methods, name));

export function overloadsFor(kind: string, name: string): Overload[] {
  return layersOf(kind).flatMap(([methods, adapt]) =>
    overloadsOf(methods, name).map((overload) => withWarnings({ ...overload, adapt }, kind, name)),
  );
}

/** Whether any kind of value has a method of this name, and with `count`, one that takes so many arguments. */
export function hasMethod(name: string, count?: number): boolean {
  const takes = ({ least, most }: Overload): boolean =>
    count === undefined || (count >= least && count <= most);
  return Object.keys(LAYERS).some((kind) => declared(kind, name).some(takes));
}

/** Whether text, numbers, collections or dates have a method of this name. */
export const isMethodOfData = (name: string): boolean =>
  ['string', 'binary', 'list', 'set', 'map', 'decimal', 'date', 'matcher', 'xml'].some((kind) =>
    kindHasMethod(kind, name),
  );

export const kindHasMethod = (kind: string, name: string): boolean =>
  declared(kind, name).length > 0;
