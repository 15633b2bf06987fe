import { queryError } from './fontoxpath.js';

/* The keys of `group by`, `order by` and `sort`. They cross to JavaScript as text, a row after a row. */

/** A letter for the type, and then the value. Nothing for an empty key. */
export function keyText(value: unknown): string {
  if (value === null) return '';
  if (typeof value === 'string') return `s${value}`;
  if (value instanceof Date) return `d${value.getTime()}`;
  return typeof value === 'number' ? `n${value}` : `b${Number(value)}`;
}

/** For each distinct row, in first-seen order, the positions at which it stands: `1 4 7`. */
export function groupPositions(keys: readonly string[], width: number): string[] {
  const groups = new Map<string, string>();
  for (let at = 0; at < keys.length; at += width) {
    const row = JSON.stringify(keys.slice(at, at + width));
    groups.set(row, `${groups.get(row) ?? ''} ${at / width + 1}`);
  }
  return [...groups.values()];
}

function compareKeys(a: string, b: string, isEmptyGreatest: boolean): number {
  if (a === b) return 0;
  const rank = (key: string): number => (key === '' ? 0 : key === 'nNaN' ? 1 : 2);
  if (rank(a) !== rank(b)) return (rank(a) - rank(b)) * (isEmptyGreatest ? -1 : 1);
  if (a[0] !== b[0])
    throw queryError('XPTY0004', 'Values of different types cannot be put in order');
  return a.startsWith('s') ? (a < b ? -1 : 1) : Number(a.slice(1)) - Number(b.slice(1));
}

/** The positions of the rows in a stable order. Each column has its words, such as `descending`. */
export function sortedPositions(keys: readonly string[], columns: readonly string[]): number[] {
  const width = columns.length;
  const rules = columns.map((words) => ({
    direction: words.includes('descending') ? -1 : 1,
    isEmptyGreatest: words.includes('greatest'),
  }));
  const compareRows = (a: number, b: number): number => {
    for (const [column, { direction, isEmptyGreatest }] of rules.entries()) {
      const [first = '', second = ''] = [keys[a * width + column], keys[b * width + column]];
      const order = compareKeys(first, second, isEmptyGreatest);
      if (order !== 0) return order * direction;
    }
    return 0;
  };
  return Array.from({ length: keys.length / width }, (_, row) => row)
    .sort(compareRows)
    .map((row) => row + 1);
}
