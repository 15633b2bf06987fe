import { MASK } from '../../support/logging/masks.js';

/** Marks the text from `start` up to `end` as hidden. */
export type Hide = (start: number, end: number) => void;

export type Span = readonly [start: number, end: number];

/** Puts one mask in place of each group of spans that touch or overlap. */
export function replaceSpans(text: string, spans: Span[]): string {
  let result = '';
  let hiddenUntil = -1;
  for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
    if (start > hiddenUntil) result += text.slice(Math.max(0, hiddenUntil), start) + MASK;
    hiddenUntil = Math.max(hiddenUntil, end);
  }
  return result + text.slice(Math.max(0, hiddenUntil));
}

/** The match of a sticky pattern at `from`, or the next of a global one. */
export function matchAt(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

/** Where a sticky pattern that matches at `from` ends, or -1. */
export function endOf(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** Where a global pattern next matches, or the text's end. */
export function nextOrEnd(pattern: RegExp, text: string, from: number): number {
  return matchAt(pattern, text, from)?.index ?? text.length;
}
