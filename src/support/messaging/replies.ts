import { timeLimit } from '../../core/awaitable.js';
import { JavaException } from '../../core/java/exceptions.js';

export function replyTimedOut(milliseconds: number, detail: string): JavaException {
  return new JavaException(
    'org.apache.camel.ExchangeTimedOutException',
    `The OUT message was not received within: ${milliseconds} millis due ${detail}`,
  );
}

/** The requests of one connection that wait for a reply, by correlation id. */
export class Replies<Reply> {
  private readonly waiting = new Map<string, (reply: Reply) => void>();

  /** Whether a request was waiting for it. */
  arrived(correlationId: string, reply: Reply): boolean {
    const resolve = this.waiting.get(correlationId);
    resolve?.(reply);
    return resolve !== undefined;
  }

  /** A `timeout` of zero or less waits without limit. */
  async request(correlationId: string, timeout: number, send: () => Promise<void>): Promise<Reply> {
    if (this.waiting.has(correlationId))
      throw new Error(`The correlationId [${correlationId}] is not unique.`);
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise<Reply>((resolve, reject) => {
        this.waiting.set(correlationId, resolve);
        const detail = `reply message with correlationID: ${correlationId} not received`;
        // The open connection keeps the process alive; a lost one must not leave this timer to.
        timer = timeLimit(timeout, () => reject(replyTimedOut(timeout, detail)))?.unref();
        send().catch(reject);
      });
    } finally {
      clearTimeout(timer);
      this.waiting.delete(correlationId);
    }
  }
}
