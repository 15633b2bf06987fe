import { inGroups } from '../../support/expressions/lazy-list.js';
import type { TextWindow } from './text-window.js';

/** As `inGroups`, and the window counts the memory of a group while it fills. */
export function* countedGroups<Part>(
  window: TextWindow,
  parts: Iterable<Part>,
  size: number,
  lengthOf: (part: Part) => number,
  belongTogether?: (a: Part, b: Part) => boolean,
): Generator<Part[]> {
  function* counted(): Generator<Part> {
    for (const part of parts) {
      window.held += lengthOf(part);
      yield part;
    }
  }
  for (const group of inGroups(counted(), size, belongTogether)) {
    for (const part of group) window.held -= lengthOf(part);
    yield group;
  }
}
