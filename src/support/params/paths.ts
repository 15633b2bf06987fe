import { isMap, mapGet } from '../../core/java/maps.js';
import { LoadError } from '../../core/problems.js';

/** `[]` in a path: every element of a list. */
export const EACH = Symbol('each');

/** A field's name, an index counted from 0, or every element. */
export type Segment = string | number | typeof EACH;
export type Path = readonly Segment[];

const SEGMENT = /\[(\d{0,9})\]|\[(?:'([^']*)'|"([^"]*)")\]|(\.?)([^.[\]]+)/y;

/**
 * `a.b`, `rows[].id`, `list[2]`, `[].name`, and `['odd.name']`. A fault is a LoadError whose
 * offset counts from `offset`, the path's own place in its option.
 */
export function parsePath(text: string, offset = 0): Path {
  const path: Segment[] = [];
  for (let at = 0; at < text.length || path.length === 0; at = SEGMENT.lastIndex) {
    SEGMENT.lastIndex = at;
    const [, index, single, double, dot, name] = SEGMENT.exec(text) ?? [];
    if (index !== undefined) path.push(index === '' ? EACH : Number(index));
    else if ((single ?? double) !== undefined) path.push(single ?? double ?? '');
    else if (name?.trim() && (dot === '.') === at > 0) path.push(name.trim());
    else {
      const message = `"${text}" is not a path. Write it like payer.name, items[].code or items[0].`;
      throw new LoadError('invalid-expression', message, { offset: offset + at });
    }
  }
  return path;
}

export function printPath(path: Path): string {
  const print = (segment: Segment, index: number): string => {
    if (typeof segment !== 'string') return segment === EACH ? '[]' : `[${segment}]`;
    if (/^\s|\s$|^$|[.[\]]/.test(segment))
      return segment.includes("'") ? `["${segment}"]` : `['${segment}']`;
    return index > 0 ? `.${segment}` : segment;
  };
  return path.map(print).join('');
}

/** How many lists the path walks. */
export function depthOf(path: Path): number {
  return path.filter((segment) => segment === EACH).length;
}

/** The names alone: `rows.id` for both `rows[].id` and `rows[0].id`. */
export function fieldsOf(path: Path): string {
  return path.filter((segment) => typeof segment === 'string').join('.');
}

/** The name under which a payload holds the path's value: its last field, less any `@` or prefix. */
export function keyOf(path: Path): string | undefined {
  return path
    .findLast((segment) => typeof segment === 'string')
    ?.replace(/^@?(?:[\w.-]+:)?(?=.)/, '');
}

/** What lies at the path, from segment `from` on; null if nothing does. `[]` gives a list. */
export function valueAt(start: unknown, path: Path, from = 0): unknown {
  let value: unknown = start ?? null;
  for (let at = from; at < path.length && value !== null; at++) {
    const segment = path[at] as Segment;
    if (typeof segment === 'string') value = isMap(value) ? mapGet(value, segment) : null;
    else if (!Array.isArray(value)) return null;
    else if (segment !== EACH) value = (value[segment] as unknown) ?? null;
    else return at + 1 === path.length ? value : value.map((item) => valueAt(item, path, at + 1));
  }
  return value;
}
