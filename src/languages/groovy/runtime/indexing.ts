import { checkedIndex, checkRange } from '../../../core/java/arguments.js';
import { refill } from '../../../core/java/collection-methods.js';
import { isMap } from '../../../core/java/maps.js';
import { isNumber } from '../../../core/java/numbers.js';
import { Calendar } from '../time/calendar.js';
import { isCollection, isText, itemsOf, print } from './basics.js';
import { checkChangeable } from './immutable.js';
import { put, valueAt } from './maps.js';
import { isInt } from './number-types.js';
import { toInt } from './numbers.js';
import { Matcher } from './patterns.js';
import { Range } from './range.js';
import { asItemOf, failure, GString, isJavaArray, missingMethod } from './values.js';
import { itemsChanged } from './views.js';
import { XmlPath } from './xml.js';

const ARRAY_BOUNDS = 'java.lang.ArrayIndexOutOfBoundsException';
const TEXT_BOUNDS = 'java.lang.StringIndexOutOfBoundsException';
const LONGEST_GAP = 1_000_000;

/** A negative index counts from the end. */
function position(index: unknown, length: number, className = ARRAY_BOUNDS): number {
  if (!isNumber(index)) throw missingMethod('getAt', [], [index]);
  const at = toInt(index);
  if (at >= -length) return at < 0 ? at + length : at;
  throw failure(className, `Negative array index [${at}] too large for array size ${length}`);
}

function slice(items: readonly unknown[], range: Range, className: string): unknown[] {
  if (!range.isTrue()) return [];
  const [from, to] = [
    position(range.from, items.length, className),
    position(range.to, items.length, className),
  ];
  const [first, last] = [Number(range.skipsFirst), Number(range.skipsLast)];
  const [start, end] = from > to ? [to + last, from + 1 - first] : [from + first, to + 1 - last];
  checkRange(start, end, items.length, className);
  return from > to ? items.slice(start, end).reverse() : items.slice(start, end);
}

function textAt(text: string, index: unknown): string {
  if (index instanceof Range) return slice(text.split(''), index, TEXT_BOUNDS).join('');
  if (Array.isArray(index)) return index.map((each) => textAt(text, each)).join('');
  return text.charAt(checkedIndex(position(index, text.length), text.length, TEXT_BOUNDS));
}

function itemAt(items: unknown[], index: unknown, isStrict: boolean): unknown {
  if (index instanceof Range) return slice(items, index, 'java.lang.IndexOutOfBoundsException');
  if (Array.isArray(index))
    return index.flatMap((each) =>
      each instanceof Range ? itemAt(items, each, isStrict) : [itemAt(items, each, isStrict)],
    );
  const at = position(index, items.length);
  return at < items.length
    ? (items[at] ?? null)
    : isStrict
      ? checkedIndex(at, items.length, ARRAY_BOUNDS)
      : null;
}

/** Square brackets, unlike `get` and `put`, make a GString a String. */
export const subscript = (index: unknown): unknown =>
  index instanceof GString ? index.text : index;

/** `target[index]`, where the index is not the name of a property. */
export function getAt(target: unknown, index: unknown): unknown {
  if (isMap(target)) return valueAt(target, subscript(index));
  if (isInt(index) && (target instanceof Date || target instanceof Calendar))
    return (target instanceof Date ? new Calendar(target.getTime()) : target).read(index);
  if (isText(target)) return textAt(print(target), index);
  if (target instanceof XmlPath && isNumber(index)) {
    const at = position(index, target.nodes.length);
    return target.each(target.nodes.slice(at, at + 1))[0] ?? target.miss();
  }
  if (target instanceof Matcher) {
    const matches = [...target];
    if (isNumber(index)) checkedIndex(position(index, matches.length), matches.length);
    const value = itemAt(matches, index, true);
    if (isNumber(index)) target.moveTo(toInt(index));
    return value;
  }
  const isStrict = isJavaArray(target) || target instanceof Range;
  if (isStrict || isCollection(target) || target instanceof XmlPath)
    return itemAt(itemsOf(target), index, isStrict);
  throw missingMethod('getAt', target, [index]);
}

function putRange(list: unknown[], range: Range, value: unknown): void {
  const count = slice(list, range, 'java.lang.IndexOutOfBoundsException').length;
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
  if (Array.isArray(target) && index instanceof Range) return putRange(target, index, value);
  if (!Array.isArray(target) || !isNumber(index))
    throw missingMethod('putAt', target, [index, value]);
  const at = position(index, target.length);
  checkedIndex(at, target.length + (isJavaArray(target) ? 0 : LONGEST_GAP), ARRAY_BOUNDS);
  while (target.length < at) target.push(null);
  target[at] = asItemOf(target, value);
  itemsChanged(target, at);
}
