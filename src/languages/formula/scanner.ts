import { LoadError } from '../../core/problems.js';
import { formulaNesting } from './limits.js';
import type { Functions, Span } from './syntax.js';

const SPACE = /\s*/y;

/** A place in a formula's text. */
export class Scanner {
  at = 0;
  private depth = 0;

  constructor(
    readonly text: string,
    readonly functions: Functions,
    private readonly mostDepth: number,
  ) {}

  get next(): string {
    return this.text.charAt(this.at);
  }

  /** What a sticky pattern matches at a place. */
  peek(pattern: RegExp, at = this.at): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }

  take(pattern: RegExp): string | undefined {
    const found = this.peek(pattern)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  skip(mark: string): boolean {
    const isHere = this.text.startsWith(mark, this.at);
    if (isHere) this.at += mark.length;
    return isHere;
  }

  skipSpace(): void {
    this.take(SPACE);
  }

  since(offset: number): Span {
    return { offset, length: this.at - offset };
  }

  fail(message: string, offset = this.at, length = 1): never {
    const within = Math.max(0, Math.min(offset, this.text.length - 1));
    throw new LoadError('invalid-expression', message, { offset: within, length });
  }

  nested<T>(read: () => T): T {
    if (++this.depth > this.mostDepth) {
      const message = `The formula nests more than ${this.mostDepth} deep (${formulaNesting.key}).`;
      throw new LoadError('limit', message, { offset: this.at, length: 1 });
    }
    const result = read();
    this.depth--;
    return result;
  }
}
