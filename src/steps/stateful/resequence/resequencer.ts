import { randomUUID } from 'node:crypto';
import { andThen, type Awaitable } from '../../../core/awaitable.js';
import type { RouteContext } from '../../../core/context.js';
import type { Exchange } from '../../../core/exchange.js';
import { JavaException } from '../../../core/java/exceptions.js';
import { complete, type Expression, type Processor } from '../../../core/processor.js';
import type { CompletedGroup, Groups } from '../../../state/store.js';
import { StoreUnavailable } from '../../../state/unavailable.js';
import type { WaitingMemory } from '../../../support/waiting/memory.js';
import { heldCopy } from '../held-copy.js';
import { Holder } from '../holder.js';
import { hasComeRound, markPassedOn, Outbox } from '../outbox.js';
import { awaited, type Stepwise } from '../stepwise.js';
import { Ticker } from '../ticker.js';
import type { Exits, Order, Waiting } from './order.js';

const WAITING_MESSAGES = 1000;
const RECOVERY_MS = 1000;

export interface Plan {
  readonly route: RouteContext;
  /** Where held messages are kept as well, each as a completed group of one, if the store is durable. */
  readonly backup: Groups | undefined;
  /** Throws for a message that has no place in the order. */
  readonly valueOf: Expression;
  readonly ignoresInvalid: boolean;
  readonly steps: Processor;
  readonly memory: WaitingMemory;
}

export class Resequencer extends Holder<Plan> {
  private readonly outbox = new Outbox(
    (message: Waiting) => this.deliver(message),
    WAITING_MESSAGES,
  );
  private readonly order: Order;
  private readonly blocked: (() => void)[] = [];
  private ticker: Ticker | undefined;

  constructor(plan: Plan, createOrder: (exits: Exits) => Order) {
    super(plan);
    this.order = createOrder({
      send: (messages) => {
        this.outbox.push(messages);
        for (const wake of this.blocked.splice(0)) wake();
      },
      dropDuplicate: (message) => {
        void complete(message.exchange);
        void this.forget(message);
      },
    });
  }

  *accept(plan: Plan, exchange: Exchange): Stepwise<void> {
    const { outbox, order } = this;
    const { memory } = plan;
    const isBehind = (): boolean => outbox.isFull || (outbox.size > 0 && memory.isFull);
    while ((isBehind() || order.isFull) && !hasComeRound(exchange, plan.route.step))
      yield isBehind() ? outbox.room() : new Promise<void>((wake) => this.blocked.push(wake));
    if (order.size > 0 && memory.isFull)
      throw new StoreUnavailable(
        'java.util.concurrent.RejectedExecutionException',
        `This resequence takes no more: ${memory.excess}.`,
      );
    let value: unknown;
    try {
      value = yield* awaited(plan.valueOf(exchange));
      order.check({ exchange, value, stored: undefined });
    } catch (cause) {
      if (plan.ignoresInvalid) return;
      const message = `The message cannot be resequenced: ${(cause as Error).message}`;
      throw new JavaException('org.apache.camel.CamelExchangeException', message, { cause });
    }
    const copy = heldCopy(exchange, !plan.backup);
    const stored = plan.backup && (yield* awaited(backUp(copy, plan.backup)));
    memory.hold(copy);
    order.add({ exchange: copy, value, stored });
  }

  protected begin(): void {
    if (this.plan.backup) this.ticker ??= new Ticker(RECOVERY_MS, () => this.recover());
  }

  protected async flush(): Promise<boolean> {
    await this.ticker?.idle();
    const didWork = this.order.size + this.outbox.size > 0;
    this.order.flush();
    await this.outbox.idle();
    return didWork;
  }

  protected end(): void {
    const { route, backup } = this.plan;
    const left = this.order.size + this.outbox.size;
    this.ticker?.stop();
    this.order.stop();
    this.outbox.clear();
    if (left > 0 && !backup)
      route.log.write('warn', `Dropped ${left} message(s) from memory.`, { at: route.at });
  }

  private deliver(message: Waiting): Awaitable<void> {
    const { route, steps } = this.plan;
    markPassedOn(message.exchange, route.step);
    return andThen(route.runDetached(message.exchange, steps), () => void this.forget(message));
  }

  private forget({ stored }: Waiting): Awaitable<void> {
    return stored && this.plan.backup?.finish(stored);
  }

  /** Takes in what a process held when it died. */
  private async recover(): Promise<void> {
    const { backup, route, valueOf } = this.plan;
    if (!backup) return;
    const orphans: CompletedGroup[] = [];
    for (let more = true; more && !this.outbox.isFull && !route.application.stopping.aborted;) {
      const taken = await Promise.resolve(backup.recover()).catch(() => []);
      more = taken.length > 0;
      orphans.push(...taken);
    }
    const messages = await Promise.all(
      orphans.map(async (stored): Promise<Waiting[]> => {
        try {
          const [part] = await backup.parts(stored);
          if (part)
            return [{ exchange: part.exchange, value: await valueOf(part.exchange), stored }];
        } catch (error) {
          const message = `A stored message cannot be resequenced: ${(error as Error).message}`;
          route.log.write('error', message, { at: route.at });
        }
        await backup.postpone(stored, 30 * RECOVERY_MS);
        return [];
      }),
    );
    for (const message of messages.flat()) this.order.add(message);
  }
}

async function backUp(exchange: Exchange, groups: Groups): Promise<CompletedGroup | undefined> {
  const key = randomUUID();
  const completion = { size: 1, reason: 'held' };
  const added = await groups.add(key, { exchange, merged: true, completion });
  return added && { id: added.id, key, failures: 0, ...completion };
}
