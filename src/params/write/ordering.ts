import { isMap } from '../../core/java/maps.js';
import { compareNumbers, type JavaNumber } from '../../core/java/numbers.js';
import { parsePath, valueAt } from '../../support/params/paths.js';
import { exactOf, parameterText } from '../../support/params/values.js';

export type Ordering = (list: readonly unknown[]) => unknown[];

const magnitudeOf = (key: unknown): JavaNumber | undefined =>
  key instanceof Date ? key.getTime() : typeof key === 'number' ? key : exactOf(key);

/** A stable sort: by value if every key is a number or a date, else by text. Absent keys come last. */
export function compileOrdering(orderBy: string): Ordering {
  const direction = orderBy.startsWith('-') ? -1 : 1;
  const path = parsePath(orderBy.replace(/^[-+]/, ''));
  return (list) => {
    const all = list.map((item) => ({ item, key: isMap(item) ? valueAt(item, path) : item }));
    const rows = all
      .filter(({ key }) => key !== null)
      .map(({ item, key }) => ({ item, text: parameterText(key), size: magnitudeOf(key) }));
    if (rows.every(({ size }) => size !== undefined))
      rows.sort((a, b) => direction * compareNumbers(a.size ?? 0, b.size ?? 0));
    else rows.sort((a, b) => (a.text === b.text ? 0 : a.text < b.text ? -direction : direction));
    return [...rows, ...all.filter(({ key }) => key === null)].map(({ item }) => item);
  };
}
