import { endsWithin } from '../../core/awaitable.js';
import { toException } from '../../core/java/exceptions.js';

const CLEAN_UP_MS = 3000;

/** The life of one connection. A client never reconnects by itself: it gets a new link. */
export class Link {
  /** Why it was lost, if it was. */
  failure: Error | undefined = undefined;
  private readonly ending = new AbortController();
  private readonly waiting = new Set<(error: Error) => void>();
  private cleanUps: (() => unknown)[] | undefined = [];

  /** Aborts when the link is lost, or should take no more work. */
  get signal(): AbortSignal {
    return this.ending.signal;
  }

  readonly lost = (cause?: unknown): void => {
    // What fails while it closes is a result of closing.
    if (this.cleanUps) this.fail(cause);
  };

  end(): void {
    this.ending.abort();
  }

  ended(): Promise<void> {
    return new Promise((resolve) => {
      if (this.signal.aborted) resolve();
      else this.signal.addEventListener('abort', () => resolve());
    });
  }

  /** Fails work that a client would leave pending for ever once its connection is gone. */
  guard<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      void work.then(resolve, reject).then(() => this.waiting.delete(reject));
      if (this.failure) reject(this.failure);
    });
  }

  /** Registers work for `close`, where the latest runs first. */
  defer(cleanUp: () => unknown): void {
    if (this.cleanUps) this.cleanUps.push(cleanUp);
    else void runBriefly(cleanUp);
  }

  async close(): Promise<void> {
    const cleanUps = this.cleanUps ?? [];
    this.cleanUps = undefined;
    this.end();
    for (const cleanUp of cleanUps.reverse()) await runBriefly(cleanUp);
    this.fail(undefined);
  }

  private fail(cause: unknown): void {
    if (this.failure) return;
    this.failure = toException(cause ?? 'the connection closed');
    this.end();
    for (const reject of this.waiting) reject(this.failure);
  }
}

// A dead connection may fail or hang while it closes, and nothing more can be done for it.
async function runBriefly(cleanUp: () => unknown): Promise<void> {
  await endsWithin(CLEAN_UP_MS, Promise.resolve().then(cleanUp)).catch(() => undefined);
}
