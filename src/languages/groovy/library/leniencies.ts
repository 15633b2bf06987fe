import { isMap } from '../../../core/java/maps.js';
import { isDouble, isNumber } from '../../../core/java/numbers.js';
import { NamedValues } from '../../../core/named-values.js';
import { isCollection, isString, isText, itemsOf } from '../runtime/basics.js';
import { nominalArray } from '../runtime/immutable.js';
import { readingStream } from '../runtime/input-streams.js';
import { entriesOf } from '../runtime/maps.js';
import { Rank, rankOf } from '../runtime/number-types.js';
import { numeric } from '../runtime/numbers.js';
import type { Matcher } from '../runtime/patterns.js';
import { differs } from '../runtime/run.js';
import type { Overload } from '../runtime/signatures.js';
import { Character, Closure, isJavaArray, LazyMap, typeNameOf } from '../runtime/values.js';
import { originOf } from '../runtime/views.js';

/*
 * Kinds of value share their tables of methods, and so answer some calls that Groovy rejects, or garbles.
 * Those work, with a warning.
 */

type Test = (receiver: unknown, args: unknown[]) => boolean;

/** Kinds, or '' for all; names of methods; and, if not always, when Groovy rejects the call. */
type Rule = readonly [kinds: string, names: string, applies?: Test];

const takes =
  (count: number): Test =>
  (_, args) =>
    args.length === count;
const takesClosureOf =
  (arity: number): Test =>
  (_, args) =>
    args.some((arg) => arg instanceof Closure && arg.arity === arity);
const isInPlace: Test = (_, [first]) => first !== false;
const isOfMap: Test = (set) => originOf(set) !== undefined;
const isNegative: Test = (_, [first]) => Number(first) < 0;
const isWriter = (value: unknown): boolean => typeNameOf(value) === 'java.io.StringWriter';

const NOT_ON_ARRAYS =
  'forEach asList isEmpty containsAll toArray toListString combinations disjoint zip unique asImmutable intersect transpose';
const MAPS = 'map sortedMap';

const RULES: readonly Rule[] = [
  [
    'builder',
    `getBytes decodeBase64 decodeBase64Url decodeHex toUpperCase toLowerCase startsWith endsWith repeat
    toBoolean concat trim strip stripLeading stripTrailing intern contentEquals equalsIgnoreCase
    compareToIgnoreCase toCharacter toCharArray formatted collectReplacements`,
  ],
  ['builder', 'split matches compareTo', (_, [first]) => typeof first === 'string'],
  ['builder', 'replace', takes(2)],
  ['builder', 'length size isEmpty contains substring indexOf readLines', isWriter],
  ['string gstring builder', 'subSequence', takes(1)],
  [
    'character',
    'remainder power leftShift and or xor compareTo minus',
    (_, [other]) => typeNameOf(other) !== 'java.lang.Character',
  ],
  ['list', 'addFirst addLast removeFirst'],
  ['list linkedList array range', 'reversed'],
  ['list linkedList', 'addAll', (_, [first]) => first === null],
  ['array', `${NOT_ON_ARRAYS} get set subList replaceAll multiply`],
  [
    'bytes',
    `${NOT_ON_ARRAYS} countBy groupBy collectEntries collectMany findResults max min take drop takeWhile dropWhile
    takeRight dropRight getText getBytes readAllBytes sort toSorted collate withIndex indexed toUnique`,
  ],
  ['xml', 'reverseEach toArray toListString getIndices unique asImmutable toUnique'],
  ['range', 'set swap replaceAll clone'],
  ['range', 'sort unique', isInPlace],
  ['range', 'reverse', (_, [inPlace]) => inPlace === true],
  ['set values', 'reverseEach', (set) => !typeNameOf(set).endsWith('TreeSet')],
  ['set', 'clone add addAll', isOfMap],
  ['set values', 'unique', (set, args) => isOfMap(set, args) && isInPlace(set, args)],
  [
    'set',
    `each collect find findAll findResult findResults any every count countBy groupBy sum collectEntries collectMany
    removeAll removeIf retainAll takeWhile dropWhile split grep findIndexOf findLastIndexOf findIndexValues forEach`,
    (set, args) => isOfMap(set, args) && takesClosureOf(2)(set, args),
  ],
  [
    'list set values',
    'toUnique',
    (items, args) => args.length === 0 && !isOrderable(itemsOf(items)),
  ],
  [MAPS, 'removeElement'],
  [MAPS, 'forEach', takesClosureOf(1)],
  [MAPS, 'split grep findIndexOf findLastIndexOf findIndexValues', takesClosureOf(2)],
  [MAPS, 'collectEntries countBy findResults', (_, args) => !(args.at(-1) instanceof Closure)],
  [
    'number decimal bigInteger',
    'isNaN isInfinite',
    (number) => !(isNumber(number) && isDouble(number)),
  ],
  ['number decimal bigInteger', 'compareTo', (_, [other]) => isString(other)],
  ['number bigInteger', 'mod', isNegative],
  ['', 'compareTo', (value, [other]) => value === null || other === null],
  ['', 'plus minus addAll', (items, args) => isCollection(items) && args.at(-1) instanceof Closure],
  ['null array bytes values', 'hashCode'],
  [
    'string gstring builder',
    'replace',
    (_, [map]) =>
      isMap(map) && !entriesOf(map).every(({ value }) => value === null || isText(value)),
  ],
  ['builder', 'deleteCharAt', (builder, [at]) => at === String(builder).length],
  ['builder', 'setLength', isNegative],
  ['builder', 'inspect'],
  ['builder', 'indexOf lastIndexOf', (_, [part]) => typeof part === 'number'],
  ['character', 'getAt'],
  ['character', 'plus', (_, [other]) => isText(other) && !(other instanceof Character)],
  ['list set array values', 'sum', (_, [start]) => start === null],
  ['bytes', 'sum count average', (_, args) => args.length > 0],
  ['bytes', 'toSet'],
  ['bytes', 'contains', (_, [item]) => !isNumber(item)],
  [
    'list linkedList set values',
    'toArray',
    (_, [model]) => Array.isArray(model) && !isJavaArray(model),
  ],
  ['set values array', 'with tap', takesClosureOf(2)],
  ['xml', 'containsAll disjoint intersect'],
  ['xml', 'localText attributes namespaceURI', (path) => typeNameOf(path).endsWith('NodeChildren')],
  [
    'array',
    'count',
    (items, [test]) =>
      test instanceof Closure && itemsOf(items).some((item) => numeric(item) !== undefined),
  ],
  ['range', 'by'],
  [MAPS, 'clone', (map) => LazyMap.is(map) || map instanceof NamedValues],
  [MAPS, 'max min', takes(0)],
  [MAPS, 'subMap headMap tailMap', (_, args) => args.includes(null)],
  [
    'bigInteger',
    'add subtract divide',
    (_, [other]) => isNumber(other) && rankOf(other) >= Rank.decimal,
  ],
  ['bigInteger', 'pow leftShift', isNegative],
  [
    'matcher',
    'find',
    (matcher, [from = 0]) => Number(from) < 0 || Number(from) > (matcher as Matcher).text.length,
  ],
];

const isOrderable = (items: unknown[]): boolean =>
  items.every(
    (item) => item !== null && (typeof item !== 'object' || !(isCollection(item) || isMap(item))),
  );

const lists = (words: string, word: string): boolean => words.split(/\s+/).includes(word);

/** These give an array for an array in Groovy, and a list here. */
const COPYING =
  'take drop tail init takeRight dropRight takeWhile dropWhile reverse toSorted toUnique clone';
const READING = 'getText getBytes readAllBytes newReader readLines eachLine splitEachLine';

/** The overload, with the warnings that are due for this kind of value. */
export function withWarnings(overload: Overload, kind: string, name: string): Overload {
  const tests = RULES.filter(
    ([kinds, names]) => (kinds === '' || lists(kinds, kind)) && lists(names, name),
  ).map(([, , applies]) => applies ?? (() => true));
  const copiesArray = kind === 'array' && lists(COPYING, name);
  const readsStream = kind === 'binary' && lists(READING, name);
  if (tests.length === 0 && !copiesArray && !readsStream) return overload;
  const { method, adapt = (receiver: unknown) => receiver } = overload;
  return {
    ...overload,
    adapt: undefined,
    method(receiver, ...args) {
      if (tests.some((applies) => applies(receiver, args)))
        differs(
          `Groovy rejects this call of ${name}() on a ${typeNameOf(receiver)}, or answers it otherwise.`,
        );
      if (readsStream) readingStream(receiver);
      const result = method.call(this, adapt(receiver), ...args);
      return copiesArray && !isJavaArray(result) ? nominalArray(result as unknown[]) : result;
    },
  };
}
