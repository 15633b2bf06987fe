import { isMap, type MapEntry } from '../../../core/java/maps.js';
import { isCollection, isTrue, itemsOf, similar, toEntry } from '../runtime/basics.js';
import { entriesOf, putAll } from '../runtime/maps.js';
import { BINARY_OPERATORS, isCase, similarMap } from '../runtime/operators.js';
import type { Methods } from '../runtime/signatures.js';
import { type Closure, failure } from '../runtime/values.js';
import { changeCheck } from '../runtime/views.js';

type Test = (item: unknown) => boolean;

const itself = (item: unknown): unknown => item;
export const applying = (closure?: Closure): ((item: unknown) => unknown) =>
  closure?.apply ?? itself;

/** With no closure, an item is tested for its own truth. */
export function passing(closure?: Closure): Test {
  const apply = applying(closure);
  return (item) => isTrue(apply(item));
}

export function failing(closure?: Closure): Test {
  const apply = applying(closure);
  return (item) => !isTrue(apply(item));
}

/** A map, set or list of these items, whichever `model` is. */
export function alike(model: unknown, items: unknown[]): unknown {
  return isMap(model) ? similarMap(model, items as MapEntry[]) : similar(model, items);
}

function visit(source: unknown, action: (item: unknown, index: number) => unknown): unknown {
  const [items, check] = [itemsOf(source), changeCheck(source)];
  const { length } = items;
  for (let index = 0; index < items.length; index++) {
    action(items[index] ?? null, index);
    check(index === length - 1);
  }
  return source;
}

function gather(source: unknown, convert: (item: unknown) => unknown): unknown[] {
  const results: unknown[] = [];
  visit(source, (item) => results.push(convert(item)));
  return results;
}

function select(source: unknown, test: Test): unknown[] {
  const results: unknown[] = [];
  visit(source, (item) => test(item) && results.push(item));
  return results;
}

/** A map's entry goes to a closure of three parameters as its key and value. */
const partsOf = (source: unknown, item: unknown, closure: Closure): unknown[] =>
  closure.arity === 3 && isMap(source)
    ? [(item as MapEntry).key, (item as MapEntry).value]
    : [item];

function findResult(source: unknown, fallback: unknown, closure: Closure): unknown {
  for (const item of itemsOf(source)) {
    const result = closure.call(item);
    if (result !== null) return result;
  }
  return fallback;
}

const inject = (source: unknown, items: unknown[], start: unknown, closure: Closure): unknown =>
  items.reduce((total, item) => closure.call(total, ...partsOf(source, item, closure)), start);

export function nonEmpty(items: unknown[], message = 'The collection is empty'): unknown[] {
  if (items.length > 0) return items;
  throw failure('java.util.NoSuchElementException', message);
}

export function collectEntries(
  source: unknown,
  target: Record<string, unknown>,
  closure?: Closure,
): unknown {
  const results = gather(source, applying(closure));
  return putAll(
    target,
    results.flatMap((result) =>
      isMap(result) ? entriesOf(result) : result === null ? [] : [toEntry(result)],
    ),
  );
}

/** The loops that Groovy has for every value: null has no items, and a lone value has one. */
export const loopMethods: Methods<unknown> = {
  'each(closure)': (source, closure: Closure) => visit(source, closure.apply),
  'eachWithIndex(closure)': (source, closure: Closure) =>
    visit(source, (item, index) => closure.call(...partsOf(source, item, closure), index)),
  'collect(closure?)': (source, closure?: Closure) => gather(source, applying(closure)),
  'collect(collection closure)'(source, target: unknown, closure: Closure) {
    for (const result of gather(source, applying(closure))) BINARY_OPERATORS['<<'](target, result);
    return target;
  },
  'findIndexValues(closure)': (source, closure: Closure) =>
    itemsOf(source).flatMap((item, index) => (passing(closure)(item) ? [index] : [])),
  'find(closure?)': (source, closure?: Closure) => itemsOf(source).find(passing(closure)),
  'findAll(closure?)': (source, closure?: Closure) =>
    alike(source, select(source, passing(closure))),
  'grep()': (source) => similar(source, itemsOf(source).filter(isTrue)),
  'grep(any)': (source, test: unknown) =>
    similar(
      source,
      itemsOf(source).filter((item) => isCase(test, item)),
    ),
  'any(closure?)': (source, closure?: Closure) => itemsOf(source).some(passing(closure)),
  'every(closure?)': (source, closure?: Closure) => itemsOf(source).every(passing(closure)),
  'findResult(closure)': (source, closure: Closure) => findResult(source, null, closure),
  'findResult(any closure)': findResult,
  'findIndexOf(closure)': (source, closure: Closure) => itemsOf(source).findIndex(passing(closure)),
  'findLastIndexOf(closure)': (source, closure: Closure) =>
    itemsOf(source).findLastIndex(passing(closure)),
  'inject(any closure)': (source, start: unknown, closure: Closure) =>
    inject(source, itemsOf(source), start, closure),
  'inject(closure)'(source, closure: Closure) {
    const [first, ...rest] = nonEmpty(
      itemsOf(source),
      'Cannot call inject() on an empty iterable without passing an initial value.',
    );
    return inject(source, rest, first, closure);
  },
  'split(closure)'(source, closure: Closure) {
    const sides: [unknown[], unknown[]] = [[], []];
    for (const item of itemsOf(source)) sides[passing(closure)(item) ? 0 : 1].push(item);
    return sides.map((side) => (isCollection(source) ? similar(source, side) : side));
  },
};
