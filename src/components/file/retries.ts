import { type FileFacts, isSameVersion } from './operations.js';

const PROMPT_ATTEMPTS = 3;
const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 60_000;
const FORGOTTEN_AFTER_MS = 10 * LONGEST_PAUSE_MS;

interface Failure {
  readonly count: number;
  readonly retryAt: number;
  readonly facts: FileFacts | undefined;
}

function isSame(one: FileFacts | undefined, other: FileFacts | undefined): boolean {
  return one === undefined || other === undefined || isSameVersion(one, other);
}

/** A file that keeps failing is tried less and less often, until someone changes it. */
export class Retries {
  private readonly failures = new Map<string, Failure>();

  failed(path: string, facts: FileFacts | undefined): void {
    const earlier = this.failures.get(path);
    const count = earlier && isSame(earlier.facts, facts) ? earlier.count + 1 : 1;
    const pause = count < PROMPT_ATTEMPTS ? 0 : FIRST_PAUSE_MS * 2 ** (count - PROMPT_ATTEMPTS);
    this.failures.set(path, {
      count,
      facts,
      retryAt: Date.now() + Math.min(pause, LONGEST_PAUSE_MS),
    });
  }

  succeeded(path: string): void {
    this.failures.delete(path);
  }

  isPaused(path: string): boolean {
    const failure = this.failures.get(path);
    return failure !== undefined && Date.now() < failure.retryAt;
  }

  hasChanged(path: string, facts: FileFacts | undefined): boolean {
    return !isSame(this.failures.get(path)?.facts, facts);
  }

  /** Forgets the files that were taken away. */
  prune(): void {
    for (const [path, { retryAt }] of this.failures)
      if (Date.now() - retryAt > FORGOTTEN_AFTER_MS) this.failures.delete(path);
  }
}
