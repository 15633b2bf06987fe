import { randomUUID } from 'node:crypto';
import { toException } from '../../core/java/exceptions.js';
import type { Log } from '../../core/log.js';
import { Fifo } from '../../support/fifo.js';
import { LAPSE_MS } from '../store.js';
import { StoreUnavailable } from '../unavailable.js';
import {
  type Answer,
  type Backend,
  type Fields,
  type Operation,
  type OperationName,
  TEXT_AT_ONCE,
} from './backend.js';

const BEAT_MS = 1000;
const BEATS_PER_SWEEP = 10;
const LARGEST_BATCH = 1000;

interface Request {
  readonly operation: Operation;
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

/** A refused connection to a name with several addresses has a code but no message. */
export function causeOf(thrown: unknown): string {
  const error: NodeJS.ErrnoException = toException(thrown);
  return (error.message || (error.code ?? error.name)).replace(/\.$/, '');
}

/** This process's line to a database: one batch at a time, answered in order, and a heartbeat. */
export class Session {
  problem: string | undefined = undefined;
  private readonly owner = randomUUID();
  private readonly waiting = new Fifo<Request>();
  private chores: (() => Promise<unknown>)[] = [];
  private sending = false;
  private open = false;
  private timer: NodeJS.Timeout | undefined;
  private beats = 0;

  constructor(
    private readonly backend: Backend,
    private readonly description: string,
    private readonly log: Log,
  ) {}

  async start(): Promise<void> {
    for (const warning of await this.backend.open()) this.log.write('warn', warning);
    await this.backend.run(this.owner, [{ op: 'beat', lapse: LAPSE_MS }]);
    this.open = true;
    this.scheduleBeat();
  }

  async stop(): Promise<void> {
    clearTimeout(this.timer);
    this.doChores();
    // Whatever it still holds is free at once.
    const left = this.call('beat', { lapse: 0 });
    this.open = false;
    await left.catch(() => undefined);
    await this.backend.close();
  }

  call<Name extends OperationName>(op: Name, fields: Fields<Name>): Promise<Answer<Name>> {
    if (!this.open) return Promise.reject(this.failure('it is closed'));
    return new Promise((resolve, reject) => {
      this.waiting.push({ operation: { op, ...fields } as Operation, resolve, reject });
      if (this.sending) return;
      this.sending = true;
      void this.send();
    });
  }

  /** Tries again after each beat until it works: for letting go of what a failure left held. */
  later(chore: () => Promise<unknown>): void {
    this.chores.push(chore);
  }

  private scheduleBeat(): void {
    this.timer = setTimeout(() => void this.beat(), BEAT_MS);
  }

  private async beat(): Promise<void> {
    try {
      await this.call('beat', { lapse: LAPSE_MS });
      this.doChores();
      if (++this.beats % BEATS_PER_SWEEP === 0) await this.call('sweep', {});
    } catch {
      // `send` has logged it.
    }
    if (this.open) this.scheduleBeat();
  }

  private doChores(): void {
    for (const chore of this.chores.splice(0)) chore().catch(() => this.chores.push(chore));
  }

  private async send(): Promise<void> {
    while (this.waiting.size > 0) {
      // The callers that the last batch woke get to join this one.
      await new Promise((resolve) => setImmediate(resolve));
      const batch = this.nextBatch();
      try {
        const operations = batch.map(({ operation }) => operation);
        const answers = await this.backend.run(this.owner, operations);
        if (this.problem) this.log.write('info', `The state store ${this.description} is back.`);
        this.problem = undefined;
        for (const [index, request] of batch.entries()) request.resolve(answers[index]);
      } catch (thrown) {
        const cause = causeOf(thrown);
        const { message } = this.failure(cause);
        if (!this.problem)
          this.log.write('warn', `${message} Messages that need it are refused until it is back.`);
        this.problem = message;
        while (this.waiting.size > 0) batch.push(this.waiting.shift() as Request);
        for (const request of batch) request.reject(this.failure(cause));
      }
    }
    this.sending = false;
  }

  private nextBatch(): Request[] {
    const batch: Request[] = [];
    for (let text = 0; text < TEXT_AT_ONCE && batch.length < LARGEST_BATCH;) {
      const request = this.waiting.shift();
      if (!request) break;
      batch.push(request);
      const { operation } = request;
      if ('value' in operation) text += operation.value.length;
      // Its answer may be large.
      if (operation.op === 'parts') text += TEXT_AT_ONCE / 16;
    }
    return batch;
  }

  private failure(cause: string): Error {
    const message = `The state store ${this.description} failed: ${cause}.`;
    return new StoreUnavailable('java.io.IOException', message);
  }
}
