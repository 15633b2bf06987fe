import type { TextWindow } from './text-window.js';

/*
 * As with Java's Scanner, which Camel uses, a delimiter at the very start or end of the text
 * makes no empty part.
 */

/** Cuts at a fixed text. A class and not a generator, since it runs once for each line of a file. */
export class PlainCutter implements IterableIterator<string> {
  private started = false;

  constructor(
    private readonly window: TextWindow,
    private readonly delimiter: string,
  ) {}

  next(): IteratorResult<string> {
    const { window, delimiter } = this;
    if (!this.started) {
      this.started = true;
      if (window.peek(delimiter.length) === delimiter) window.position += delimiter.length;
    }
    const length = window.distanceTo(delimiter);
    const value = length < 0 ? window.takeRest() : window.take(length);
    if (length >= 0) window.position += delimiter.length;
    else if (value === '') return { done: true, value: undefined };
    return { done: false, value };
  }

  return(): IteratorResult<string> {
    this.window.close();
    return { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }
}

/** A match this near to the end of what was read might go on, so more is read first. */
const LOOKAHEAD = 4096;

/** `pattern` must have the g flag. */
export function* cutAtPattern(window: TextWindow, pattern: RegExp): Generator<string> {
  // The window keeps one character before the part, for look-behinds and word boundaries.
  let behind = 0;
  const search = (): RegExpExecArray | null => {
    const start = window.position + behind;
    pattern.lastIndex = start;
    const match = pattern.exec(window.text);
    if (match?.[0] !== '' || match.index > start) return match;
    pattern.lastIndex = start + ((window.text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1);
    return pattern.exec(window.text);
  };
  try {
    for (;;) {
      const match = search();
      const end = match ? match.index + match[0].length : Infinity;
      if (end + LOOKAHEAD > window.text.length && window.extend()) continue;
      const part = window.text.slice(window.position + behind, match?.index);
      if (part !== '' || (match && behind > 0)) yield part;
      if (!match) return;
      behind = 1;
      window.position = end - behind;
    }
  } finally {
    window.close();
  }
}

/** What stands between each start and the next end. The last part may lack its end, as in Camel. */
export function* cutBetween(
  window: TextWindow,
  start: string,
  end: string,
  includeTokens: boolean,
): Generator<string> {
  try {
    while (window.skipPast(start)) {
      const length = window.distanceTo(end);
      const part = length < 0 ? window.takeRest() : window.take(length);
      if (length >= 0) window.position += end.length;
      yield includeTokens ? start + part + end : part;
    }
  } finally {
    window.close();
  }
}
