import { randomUUID } from 'node:crypto';
import { LONGEST_TIMER_MS } from '../../core/awaitable.js';
import type { Service } from '../../core/consumer.js';
import type { Context } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Log } from '../../core/log.js';

export const SAGA_HEADER = 'Long-Running-Action';

/** Beside the header, which a route may remove. */
export const SAGA_PROPERTY = 'CamelSagaLongRunningAction';

export type Verdict = 'complete' | 'compensate';

/** Tells one participant the verdict, with retries. False if it never got through. */
export type Participant = (verdict: Verdict) => Promise<boolean>;

export const illegalState = (message: string): JavaException =>
  new JavaException('java.lang.IllegalStateException', message);

export class Saga {
  readonly id = randomUUID().toUpperCase();
  private readonly participants: Participant[] = [];
  private readonly timers: NodeJS.Timeout[] = [];
  private ending: { verdict: Verdict; done: Promise<boolean> } | undefined = undefined;

  constructor(private readonly forget: () => void) {}

  join(participant: Participant, timeout: number | undefined): void {
    if (this.ending) throw illegalState(`Cannot join the saga ${this.id}: it has ended.`);
    this.participants.push(participant);
    if (timeout === undefined) return;
    this.timers.push(
      setTimeout(() => void this.settle('compensate'), Math.min(timeout, LONGEST_TIMER_MS)),
    );
  }

  async end(verdict: Verdict): Promise<void> {
    if (this.ending && this.ending.verdict !== verdict)
      throw illegalState(
        `Cannot ${verdict} the saga ${this.id}: it is already ${this.ending.verdict}d.`,
      );
    if (!(await this.settle(verdict)))
      throw new JavaException(
        'org.apache.camel.RuntimeCamelException',
        `Unable to ${verdict} all required steps of the saga ${this.id}`,
      );
  }

  cancelTimeouts(): void {
    for (const timer of this.timers) clearTimeout(timer);
  }

  private settle(verdict: Verdict): Promise<boolean> {
    this.cancelTimeouts();
    // Decided before anyone is told, since a participant's route may touch the saga again.
    this.ending ??= { verdict, done: Promise.resolve().then(() => this.tellAll(verdict)) };
    return this.ending.done;
  }

  private async tellAll(verdict: Verdict): Promise<boolean> {
    let allTold = true;
    for (const tell of this.participants.toReversed()) allTold = (await tell(verdict)) && allTold;
    this.forget();
    return allTold;
  }
}

/** The sagas under way. They carry over a reload, but not a restart. */
class Sagas implements Service {
  private readonly unfinished = new Map<string, Saga>();

  constructor(private readonly log: Log) {}

  begin(limit: number): Saga {
    if (this.unfinished.size >= limit)
      throw illegalState(`${limit} sagas are under way. The limit is camelts.limits.openSagas.`);
    const saga: Saga = new Saga(() => this.unfinished.delete(saga.id));
    this.unfinished.set(saga.id, saga);
    return saga;
  }

  /** The saga that a message belongs to. Throws if that has ended since the message joined it. */
  of({ headers, properties }: Exchange): Saga | undefined {
    const joined = properties.get(SAGA_PROPERTY);
    const id = joined ?? headers.get(SAGA_HEADER);
    const saga = typeof id === 'string' ? this.unfinished.get(id) : undefined;
    if (!saga && typeof joined === 'string') throw illegalState(`The saga ${joined} has ended.`);
    return saga;
  }

  stop(): void {
    for (const saga of this.unfinished.values()) {
      saga.cancelTimeouts();
      this.log.write('warn', `The saga ${saga.id} was neither completed nor compensated.`);
    }
  }
}

export function sagasOf(context: Context): Sagas {
  return context.shared('sagas', () => new Sagas(context.log));
}
