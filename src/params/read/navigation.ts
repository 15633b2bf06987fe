import { isMap, mapGet } from '../../core/java/maps.js';
import type { Path } from '../../support/params/paths.js';
import { type Notation, XML_TEXT } from '../media.js';

/** A list stands where one value is expected, or the reverse. */
export const WRONG_SHAPE = Symbol('wrong shape');

/** Follows fields and indexes through a document. Null if nothing is there. */
export function follow(start: unknown, path: Path, notation: Notation): unknown {
  let node: unknown = start ?? null;
  for (const segment of path) {
    if (node === null) break;
    if (typeof segment === 'number') {
      const list = listOf(node, notation);
      if (!list) return WRONG_SHAPE;
      node = list[segment] ?? null;
    } else if (isMap(node)) node = fieldOf(node, segment as string, notation);
    // To take the first of several would leave the others unchecked.
    else return notation !== 'json' && Array.isArray(node) ? WRONG_SHAPE : null;
  }
  return node;
}

function fieldOf(node: Parameters<typeof mapGet>[0], name: string, notation: Notation): unknown {
  const value = mapGet(node, name);
  if (value !== null || notation !== 'xml') return value;
  // The tree knows no prefixes, but a path may have been written with them.
  const bare = name.replace(/^@?(?:[^:]+:)?/, '');
  return bare === name ? null : mapGet(node, bare);
}

export function listOf(node: unknown, notation: Notation): readonly unknown[] | undefined {
  if (Array.isArray(node)) return node as unknown[];
  return notation === 'json' || node === WRONG_SHAPE ? undefined : [node];
}

/** An XML element stands for its text. */
export function plainOf(node: unknown, notation: Notation): unknown {
  return notation === 'xml' && isMap(node) ? (mapGet(node, XML_TEXT) ?? '') : node;
}
