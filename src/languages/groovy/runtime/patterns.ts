import { findMatches, javaRegex, wholeRegex } from '../../../core/java/regex.js';
import { failure, GroovyObject } from './values.js';

export class Pattern extends GroovyObject {
  readonly kind = 'pattern';
  readonly javaClassName = 'java.util.regex.Pattern';
  /** With its flags inline. */
  readonly source: string;

  constructor(
    private readonly written: string,
    flags = '',
  ) {
    super();
    this.source = flags === '' ? written : `(?${flags})${written}`;
    javaRegex(this.source);
  }

  override toString(): string {
    return this.written;
  }
}

/** What Groovy hands on for one match: its text, or with groups a list of the text and each group. */
export function matchValue(match: RegExpExecArray): unknown {
  return match.length === 1 ? match[0] : Array.from(match, (group) => group ?? null);
}

export class Matcher extends GroovyObject implements Iterable<unknown> {
  readonly kind = 'matcher';
  readonly javaClassName = 'java.util.regex.Matcher';
  private latest: RegExpExecArray | null = null;
  private next = 0;
  /** How much of the text `appendReplacement` has passed on. */
  appended = 0;

  constructor(
    readonly text: string,
    readonly source: string,
  ) {
    super();
  }

  get match(): RegExpExecArray {
    if (this.latest) return this.latest;
    throw failure('IllegalStateException', 'No match found');
  }

  find(from = this.next): boolean {
    const regex = javaRegex(this.source, 'g');
    regex.lastIndex = from;
    const match = regex.exec(this.text);
    regex.lastIndex = 0;
    return this.keep(match);
  }

  matches(): boolean {
    return this.keep(wholeRegex(this.source).exec(this.text));
  }

  lookingAt(): boolean {
    return (this.find(0) && this.match.index === 0) || this.reset().keep(null);
  }

  reset(): this {
    [this.latest, this.next, this.appended] = [null, 0, 0];
    return this;
  }

  override isTrue(): boolean {
    return this.find(0);
  }

  [Symbol.iterator](): Iterator<unknown> {
    [this.latest, this.next] = [null, this.text.length + 1];
    return findMatches(this.text, this.source).map(matchValue).values();
  }

  /** Moves to the match with this index, as `matcher[index]` does. */
  moveTo(index: number): void {
    this.keep(findMatches(this.text, this.source).at(index) ?? null);
  }

  private keep(match: RegExpExecArray | null): boolean {
    this.latest = match;
    if (match) this.next = match.index + Math.max(1, match[0].length);
    return match !== null;
  }
}
