import { JavaException } from '../../core/java/exceptions.js';

/** The part of a long text that is being cut. What lies before `position` is dropped as it moves on. */
export class TextWindow {
  text = '';
  position = 0;
  /** How many characters were dropped. */
  passed = 0;
  private readonly chunks: Iterator<string>;

  constructor(
    chunks: Iterable<string>,
    private readonly longestPart: number,
  ) {
    this.chunks = chunks[Symbol.iterator]();
  }

  /**
   * Reads on; false at the end. It at least doubles what is kept, so a search that starts
   * again from `position` after each call still takes linear time.
   */
  extend(): boolean {
    const kept = this.text.length - this.position;
    let added = '';
    while (added.length <= kept) {
      const chunk = this.chunks.next();
      if (chunk.done) break;
      this.checkSize(kept);
      added += chunk.value;
    }
    if (added === '') return false;
    this.text = this.text.slice(this.position) + added;
    this.passed += this.position;
    this.position = 0;
    return true;
  }

  /** How far from `position` a text next stands, at least `from` on; -1 if it never does. */
  distanceTo(mark: string, from = 0): number {
    do {
      const found = this.text.indexOf(mark, this.position + from);
      if (found >= 0) return found - this.position;
    } while (this.extend());
    return -1;
  }

  /** Moves past the next `mark`, keeping nothing on the way; false if there is none. */
  skipPast(mark: string): boolean {
    do {
      const found = this.text.indexOf(mark, this.position);
      if (found >= 0) {
        this.position = found + mark.length;
        return true;
      }
      this.position = Math.max(this.position, this.text.length - mark.length + 1);
    } while (this.extend());
    return false;
  }

  peek(length: number): string {
    while (this.text.length - this.position < length && this.extend());
    return this.text.slice(this.position, this.position + length);
  }

  take(length: number): string {
    return this.text.slice(this.position, (this.position += length));
  }

  takeRest(): string {
    return this.take(this.text.length - this.position);
  }

  checkSize(characters: number): void {
    if (characters <= this.longestPart) return;
    this.close();
    throw new JavaException(
      'java.io.IOException',
      `One part is longer than ${this.longestPart} characters (camelts.limits.bufferedBody). Is the token right?`,
    );
  }

  /** Lets go of the file, where reading stops before its end. */
  close(): void {
    this.chunks.return?.();
  }
}
