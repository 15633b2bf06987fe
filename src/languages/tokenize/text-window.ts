import { JavaException } from '../../core/java/exceptions.js';

/** A part that grows asks for memory again after this many characters. */
const CLAIM_STEP = 512 * 1024;

/** The part of a long text that is being cut. What lies before `position` is dropped as it moves on. */
export class TextWindow {
  text = '';
  position = 0;
  /** How many characters were dropped. */
  passed = 0;
  /** How many characters of earlier parts wait for the rest of their group. */
  held = 0;
  private readonly chunks: Iterator<string>;
  private claimed = 0;

  constructor(
    chunks: Iterable<string>,
    private readonly longestPart: number,
    /** Throws if memory has no room for a part of this many characters. */
    private readonly claim?: (characters: number) => void,
  ) {
    this.chunks = chunks[Symbol.iterator]();
  }

  /**
   * Reads on; false at the end. It at least doubles what is kept, so a search that starts
   * again from `position` after each call still takes linear time. It stops sooner at `awaited`.
   */
  extend(awaited?: string): boolean {
    const kept = this.text.length - this.position;
    let added = '';
    while (added.length <= kept) {
      const chunk = this.chunks.next();
      if (chunk.done) break;
      this.checkSize(kept, added.length);
      added += chunk.value;
      if (awaited !== undefined && kept > CLAIM_STEP && chunk.value.includes(awaited)) break;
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
    } while (this.extend(mark));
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

  /** Call it while a part grows. `ahead` is what was read beyond it, and takes memory too. */
  checkSize(characters: number, ahead = 0): void {
    try {
      if (characters > this.longestPart)
        throw new JavaException(
          'java.io.IOException',
          `One part is longer than ${this.longestPart} characters (camelts.limits.bufferedBody). Is the token right?`,
        );
      const size = this.held + characters + ahead;
      // Each long part asks afresh, which also has the garbage of the last one collected.
      this.claimed = Math.min(this.claimed, size);
      if (size >= this.claimed + CLAIM_STEP) this.claim?.((this.claimed = size));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Lets go of the file, where reading stops before its end. */
  close(): void {
    this.chunks.return?.();
  }
}
