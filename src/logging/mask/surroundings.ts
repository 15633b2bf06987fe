import { nextOrEnd } from './spans.js';

const MARKS = /["'{}\n]/g;
const BEFORE_STRING = /[:=,[{(] ?$/;

export function backslashesBefore(text: string, at: number): number {
  let count = 0;
  while (text.charCodeAt(at - count - 1) === 0x5c) count++;
  return count;
}

/** Whether a place lies within a string or within braces. It only moves forward. */
export class Surroundings {
  /** The quote of the outermost open string: a JSON value or an XML attribute. */
  quote: string | undefined = undefined;
  braces = 0;
  private next = -1;

  constructor(private readonly text: string) {}

  moveTo(place: number): this {
    const { text } = this;
    if (this.next < 0) this.next = nextOrEnd(MARKS, text, 0);
    for (; this.next < place; this.next = nextOrEnd(MARKS, text, this.next + 1)) {
      const at = this.next;
      const mark = text.charAt(at);
      if (mark === '{') this.braces++;
      else if (mark === '}') this.braces = Math.max(0, this.braces - 1);
      else if (mark === '\n') this.quote = undefined;
      else if (backslashesBefore(text, at) % 2 === 1) continue;
      else if (mark === this.quote) this.quote = undefined;
      else if (BEFORE_STRING.test(text.slice(Math.max(0, at - 2), at))) this.quote ??= mark;
    }
    return this;
  }
}
