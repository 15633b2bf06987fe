import { checkedIndex } from '../../../core/java/arguments.js';
import { refill } from '../../../core/java/collection-methods.js';
import { isMap } from '../../../core/java/maps.js';
import { isNumber } from '../../../core/java/numbers.js';
import { Calendar } from '../time/calendar.js';
import { isCollection, isString, isText, itemsOf, print } from './basics.js';
import { checkChangeable, checkNotArray } from './immutable.js';
import { put, valueAt } from './maps.js';
import { isInt } from './number-types.js';
import { toInt } from './numbers.js';
import { Matcher } from './patterns.js';
import { Range } from './range.js';
import { differs, failsInGroovy } from './run.js';
import {
  asItemOf,
  failure,
  GString,
  isJavaArray,
  javaArray,
  missingMethod,
  typeNameOf,
} from './values.js';
import { isMapValues, itemsChanged } from './views.js';
import { XmlPath } from './xml.js';

const ARRAY_BOUNDS = 'java.lang.ArrayIndexOutOfBoundsException';
const LONGEST_GAP = 1_000_000;

/** A negative index counts from the end. */
function position(index: unknown, length: number): number {
  if (!isNumber(index)) throw missingMethod('getAt', [], [index]);
  const at = toInt(index);
  if (at >= -length) return at < 0 ? at + length : at;
  throw failure(ARRAY_BOUNDS, `Negative array index [${at}] too large for array size ${length}`);
}

export function substring(text: string, from: number, to = text.length): string {
  if (from >= 0 && from <= to && to <= text.length) return text.slice(from, to);
  const message = `begin ${from}, end ${to}, length ${text.length}`;
  throw failure('StringIndexOutOfBoundsException', message);
}

export function subList(source: unknown, from: number, to: number): unknown[] {
  const items = itemsOf(source);
  if (from < 0) throw failure('IndexOutOfBoundsException', `fromIndex = ${from}`);
  if (to > items.length) throw failure('IndexOutOfBoundsException', `toIndex = ${to}`);
  if (from > to) throw failure('IllegalArgumentException', `fromIndex(${from}) > toIndex(${to})`);
  if (!(source instanceof Range && source.isDescending)) return items.slice(from, to);
  if (!isNumber(source.from)) differs('Groovy garbles a slice of a descending range of letters.');
  // Groovy counts a descending range of ints from its low end.
  const isMirrored = source.javaClassName.endsWith('IntRange');
  return isMirrored ? items.slice(items.length - to, items.length - from) : items.slice(from, to);
}

function boundsOf(range: Range, length: number): [start: number, end: number, isReversed: boolean] {
  if (!range.isTrue()) return [0, 0, false];
  const place = (index: unknown): number => {
    if (!isNumber(index)) throw missingMethod('getAt', [], [range]);
    return toInt(index) < 0 ? toInt(index) + length : toInt(index);
  };
  const [from, to] = [place(range.from), place(range.to)];
  const [first, last] = [Number(range.skipsFirst), Number(range.skipsLast)];
  return from > to ? [to + last, from + 1 - first, true] : [from + first, to + 1 - last, false];
}

function slice(source: unknown, range: Range): unknown[] {
  const [start, end, isReversed] = boundsOf(range, itemsOf(source).length);
  const items = subList(source, start, end);
  return isReversed ? items.reverse() : items;
}

function textAt(text: string, index: unknown): string {
  if (Array.isArray(index)) return index.map((each) => textAt(text, each)).join('');
  if (index instanceof Range) {
    const [start, end, isReversed] = boundsOf(index, text.length);
    const part = substring(text, start, end);
    return isReversed ? [...part].reverse().join('') : part;
  }
  const at = position(index, text.length);
  return substring(text, at, at + 1);
}

function itemAt(source: unknown, index: unknown): unknown {
  if (index instanceof Range) return slice(source, index);
  if (Array.isArray(index))
    return index.flatMap((each) =>
      each instanceof Range ? slice(source, each) : [itemAt(source, each)],
    );
  const items = itemsOf(source);
  const at = position(index, items.length);
  if (at < items.length) return items[at] ?? null;
  checkNotArray(source);
  return isJavaArray(source) ? checkedIndex(at, items.length, ARRAY_BOUNDS) : null;
}

function matchAt(matcher: Matcher, index: unknown): unknown {
  const matches = [...matcher];
  if (!isNumber(index)) return itemAt(javaArray(matches), index);
  const [at, { length }] = [toInt(index), matches];
  if (at < -length || at >= length)
    throw failure(
      'IndexOutOfBoundsException',
      `index is out of range ${-length}..${length - 1} (index = ${at})`,
    );
  matcher.moveTo(at);
  return matches.at(at);
}

/** Only a list takes every kind of index. */
function checkIndex(target: unknown, index: unknown): void {
  const isUnordered = target instanceof Set || isMapValues(target);
  if (!isUnordered && isCollection(target) && !isJavaArray(target)) return;
  if (isUnordered || isNumber(index) || (target instanceof XmlPath && Array.isArray(index)))
    failsInGroovy(`indexing a ${typeNameOf(target)} by a ${typeNameOf(index)}`);
}

/** Square brackets, unlike `get` and `put`, make a GString a String. */
export const subscript = (index: unknown): unknown =>
  index instanceof GString ? index.text : index;

/** `target[index]`, where the index is not the name of a property. */
export function getAt(target: unknown, index: unknown): unknown {
  if (isMap(target)) return valueAt(target, subscript(index));
  if (!isInt(index) && target !== null) checkIndex(target, index);
  if (isInt(index) && (target instanceof Date || target instanceof Calendar))
    return (target instanceof Date ? new Calendar(target.getTime()) : target).read(index);
  if (isText(target)) return textAt(print(target), index);
  if (target instanceof XmlPath && isNumber(index)) {
    const at = position(index, target.nodes.length);
    return target.each(target.nodes.slice(at, at + 1))[0] ?? target.miss();
  }
  if (target instanceof Matcher) return matchAt(target, index);
  if (isJavaArray(target) || isCollection(target) || target instanceof XmlPath)
    return itemAt(target, index);
  throw missingMethod('getAt', target, [index]);
}

function putRange(list: unknown[], range: Range, value: unknown): void {
  const count = slice(list, range).length;
  const from = position(range.from, list.length);
  if (from > position(range.to, list.length) || range.skipsFirst || isJavaArray(list))
    throw missingMethod('putAt', list, [range, value]);
  const items = isCollection(value) ? itemsOf(value) : [value];
  refill(list, [...list.slice(0, from), ...items, ...list.slice(from + count)]);
  itemsChanged(list, from);
}

export function putAt(target: unknown, index: unknown, value: unknown): void {
  if (isMap(target)) return put(target, subscript(index), value);
  if (target instanceof XmlPath && isNumber(index) && isText(value))
    return (getAt(target, index) as XmlPath).setText(print(value));
  checkChangeable(target, true);
  if (isMapValues(target)) failsInGroovy('setting an item of values()');
  if (Array.isArray(target) && index instanceof Range) return putRange(target, index, value);
  if (!Array.isArray(target) || !isNumber(index))
    throw missingMethod('putAt', target, [index, value]);
  const at = position(index, target.length);
  checkedIndex(at, target.length + (isJavaArray(target) ? 0 : LONGEST_GAP), ARRAY_BOUNDS);
  while (target.length < at) target.push(null);
  if (isJavaArray(target) && typeof target[at] === 'string' && value !== null && !isString(value))
    differs('In Groovy, an array of Strings holds nothing else. Call toList() first.');
  target[at] = asItemOf(target, value);
  itemsChanged(target, at);
}
