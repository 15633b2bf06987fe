import { isPlainMap, mapGet, mapPut } from '../core/java/maps.js';
import { EACH, type Path } from '../support/params/paths.js';

/** Stands in a list for an element that was dropped, so that the others keep their places. */
export const GAP = Symbol('gap');

/**
 * Puts a value at a path, in a tree of the caller's own making, and gives the tree. Each `[]` takes
 * one level of the value's lists, element by element, so that several values fill the same elements.
 * A gap leaves its element alone, and `undefined` makes the element but not the field.
 */
export function plant(tree: unknown, path: Path, value: unknown, at = 0): unknown {
  const segment = path[at];
  if (segment === undefined) return value;
  if (typeof segment === 'string') {
    const map = isPlainMap(tree) ? tree : {};
    const inner = plant(mapGet(map, segment) ?? undefined, path, value, at + 1);
    if (inner !== undefined) mapPut(map, segment, inner);
    // An element stands even if it is empty; a map within it only if it holds something.
    return inner !== undefined || tree !== undefined || path[at - 1] === EACH ? map : undefined;
  }
  const list: unknown[] = Array.isArray(tree) ? tree : [];
  const plantAt = (index: number, item: unknown): void => {
    while (list.length <= index) list.push(segment === EACH ? GAP : null);
    if (item === GAP) return;
    const earlier = list[index] === GAP ? undefined : list[index];
    const planted = plant(earlier ?? undefined, path, item, at + 1);
    if (planted !== undefined) list[index] = planted;
  };
  if (segment !== EACH) plantAt(segment, value);
  else if (Array.isArray(value)) value.forEach((item, index) => plantAt(index, item));
  else return tree ?? value;
  return list;
}

/** Takes the gaps out of the lists along a path. */
export function closeGaps(tree: unknown, path: Path, at = 0): void {
  const segment = path[at];
  if (typeof segment === 'string' && isPlainMap(tree))
    closeGaps(mapGet(tree, segment), path, at + 1);
  if (segment === undefined || !Array.isArray(tree)) return;
  let kept = 0;
  for (const item of tree as unknown[]) {
    if (item === GAP) continue;
    tree[kept++] = item;
    closeGaps(item, path, at + 1);
  }
  tree.length = kept;
}

/** Whether one tree cannot hold both paths: one takes for a value what the other takes for a map. */
export function clash(one: Path, other: Path): boolean {
  const at = one.findIndex((segment, index) => segment !== other[index]);
  if (at < 0 || at === other.length) return one.length !== other.length;
  return typeof one[at] !== typeof other[at];
}
