import { sleep } from '../../core/awaitable.js';
import type { Service } from '../../core/consumer.js';
import { ConnectionFailure } from '../file/operations.js';

const LINGER_MS = 100;

export interface Session {
  readonly closed: boolean;
  close(): void;
}

/** The server was reached, and said no to the login or failed its check. Trying again will not help. */
export class LoginFailure extends ConnectionFailure {}

export interface ConnectionPlan<S extends Session> {
  readonly open: () => Promise<S>;
  /** How often a failed attempt to connect is repeated. */
  readonly retries: number;
  readonly retryDelay: number;
  /** Closes the session when there is nothing to do. */
  readonly disconnects: boolean;
  /** The protocol carries one request at a time. */
  readonly serial: boolean;
  readonly stopping: AbortSignal;
}

/** A session that opens when it is needed, and again after it was lost. */
export class Connection<S extends Session> implements Service {
  private session: S | undefined = undefined;
  private opening: Promise<S> | undefined = undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private users = 0;
  private stopped = false;
  private idleTimer: NodeJS.Timeout | undefined = undefined;

  constructor(private readonly plan: ConnectionPlan<S>) {}

  /** For work that must not happen twice. */
  use<T>(work: (session: S) => Promise<T>): Promise<T> {
    return this.inTurn(async () => work(await this.current()));
  }

  /** For work that can be repeated, as it is if a session turns out to have died while idle. */
  ask<T>(work: (session: S) => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      const earlier = this.session;
      const session = await this.current();
      try {
        return await work(session);
      } catch (error) {
        if (session !== earlier || !(error instanceof ConnectionFailure)) throw error;
        return work(await this.current());
      }
    });
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.idleTimer);
    this.session?.close();
  }

  private async inTurn<T>(work: () => Promise<T>): Promise<T> {
    const { serial, disconnects } = this.plan;
    this.users++;
    clearTimeout(this.idleTimer);
    try {
      if (!serial) return await work();
      const turn = this.queue.then(work);
      this.queue = turn.catch(Boolean);
      return await turn;
    } finally {
      // One file takes several requests, which should share a login.
      if (--this.users === 0 && (disconnects || this.stopped))
        this.idleTimer = setTimeout(() => this.session?.close(), LINGER_MS);
    }
  }

  private async current(): Promise<S> {
    if (this.session && !this.session.closed) return this.session;
    this.opening ??= this.connect().finally(() => (this.opening = undefined));
    return this.opening;
  }

  private async connect(): Promise<S> {
    const { open, retries, retryDelay, stopping } = this.plan;
    for (let attempt = 0; ; attempt++) {
      try {
        return (this.session = await open());
      } catch (error) {
        if (attempt >= retries || error instanceof LoginFailure || stopping.aborted) throw error;
        await sleep(retryDelay, stopping);
      }
    }
  }
}
