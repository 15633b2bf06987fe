import { andThen, type Awaitable, ensure, sleep } from '../../../core/awaitable.js';
import type { Exchange } from '../../../core/exchange.js';
import type { CompletedGroup, Selection } from '../../../state/store.js';
import { Holder } from '../holder.js';
import { hasComeRound, Outbox } from '../outbox.js';
import { stepwise } from '../stepwise.js';
import { Ticker } from '../ticker.js';
import { completeGroups, positive } from './completion.js';
import { deliver } from './delivery.js';
import { Gatherer } from './gatherer.js';
import { KeyLocks } from './key-locks.js';
import type { Plan } from './plan.js';

const WAITING_GROUPS = 100;
const PARALLEL_GROUPS = 10;
const RECOVERY_MS = 1000;
const STOP_POLL_MS = 50;

/** The life of one aggregate's groups: gathering, timing out, going on, and shutdown. */
export class Aggregator extends Holder<Plan> {
  private readonly gatherer = new Gatherer();
  private readonly locks = new KeyLocks();
  private readonly outbox = new Outbox(
    (group: CompletedGroup) => this.deliver(group),
    WAITING_GROUPS,
  );
  private tickers: Ticker[] = [];
  private schedule = '';

  accept(plan: Plan, key: string, exchange: Exchange, blindly: boolean): Awaitable<void> {
    const isBehind = this.outbox.isFull || (this.outbox.size > 0 && plan.memory.isFull);
    if (isBehind && !hasComeRound(exchange, plan.route.step))
      return this.outbox.room().then(() => this.accept(plan, key, exchange, blindly));
    const arrival = { plan, key, exchange, completed: [] };
    return ensure(
      () =>
        blindly
          ? stepwise(this.gatherer.append(arrival))
          : this.inTurn(key, () => stepwise(this.gatherer.gather(arrival))),
      () => {
        if (arrival.completed.length > 0) this.outbox.push(arrival.completed);
      },
    );
  }

  /** Gives the number of groups. */
  complete(which: Selection, reason: string): Awaitable<number> {
    const request = { plan: this.plan, completed: [] };
    const work = (): Awaitable<void> => stepwise(completeGroups(request, which, reason));
    const completing = ensure(
      () => (this.plan.store.shared ? work() : this.inTurn('', work)),
      () => {
        this.outbox.push(request.completed);
      },
    );
    return andThen(completing, () => request.completed.length);
  }

  protected begin(): void {
    const { options, store, recovery, timeoutOf } = this.plan;
    this.outbox.concurrency = options.parallelProcessing ? PARALLEL_GROUPS : 1;
    // Groups may have a time-out from before a reload or a restart.
    const hasTimeouts =
      store.shared || this.schedule !== '' || (timeoutOf ?? positive(options.completionTimeout));
    const intervals = [
      hasTimeouts ? options.completionTimeoutCheckerInterval : 0,
      options.completionInterval ?? 0,
      store.shared ? Math.min(RECOVERY_MS, Math.max(recovery.recoveryInterval, 10)) : 0,
    ];
    // A reload must not put off the next interval.
    if (intervals.join() === this.schedule) return;
    this.schedule = intervals.join();
    for (const ticker of this.tickers) ticker.stop();
    const tasks = [() => this.timeOut(), () => this.endInterval(), () => this.recover()];
    this.tickers = tasks.flatMap((task, index) =>
      intervals[index] ? [new Ticker(intervals[index], task)] : [],
    );
  }

  protected async flush(): Promise<boolean> {
    const { options, store, groups, timeoutOf, route } = this.plan;
    const hasClock = timeoutOf ?? positive(options.completionTimeout ?? options.completionInterval);
    let didWork = this.outbox.size > 0;
    if (options.completeAllOnStop && hasClock && !options.forceCompletionOnStop)
      while (!this.stopped && (await groups.count()).groups > 0) {
        didWork = true;
        await sleep(STOP_POLL_MS);
      }
    const wouldBeLost = !store.shared && !options.discardOnCompletionTimeout;
    if (options.forceCompletionOnStop ?? wouldBeLost) {
      const count = await this.complete('all', 'force');
      didWork ||= count > 0;
      if (count > 0)
        route.log.write('info', `Completed ${count} open group(s) early, to stop.`, {
          at: route.at,
        });
    }
    for (const ticker of this.tickers) await ticker.idle();
    didWork ||= this.outbox.size > 0;
    await this.outbox.idle();
    return didWork;
  }

  protected async end(): Promise<void> {
    const { store, groups, route, name, options } = this.plan;
    for (const ticker of this.tickers) ticker.stop();
    const unsent = this.outbox.size;
    this.outbox.clear();
    this.gatherer.weights.forgetAll(this.plan.memory);
    if (store.shared) {
      if (options.completionInterval) await store.lease(`interval of ${name}`).release();
      return;
    }
    const left = await groups.complete('all', 'force');
    for (const group of left) await groups.finish(group);
    const messages = left.reduce((sum, { size }) => sum + size, 0);
    if (messages + unsent === 0) return;
    const message = `Dropped ${left.length} open group(s) with ${messages} message(s), and ${unsent} completed group(s), from memory.`;
    route.log.write('warn', message, { at: route.at });
  }

  /** A group in memory is merged in place, so it must not complete while a strategy is at work. */
  private inTurn(key: string, work: () => Awaitable<void>): Awaitable<void> {
    return this.locks.run(this.plan.store.shared ? key : '', work);
  }

  private deliver(group: CompletedGroup): Awaitable<void> {
    const { releases, views, weights } = this.gatherer;
    const ofGroup = releases.get(group.id);
    releases.delete(group.id);
    views.delete(group.key);
    return andThen(stepwise(deliver(group, () => this.plan, ofGroup)), () =>
      weights.forget(this.plan.memory, group.id),
    );
  }

  /** A process that is stopping leaves a shared store's groups to the others. */
  private get takesMore(): boolean {
    const { store, route, options } = this.plan;
    const isLeaving =
      store.shared && route.application.stopping.aborted && !options.completeAllOnStop;
    return !this.stopped && !isLeaving;
  }

  private async timeOut(): Promise<void> {
    do while (this.outbox.isFull) await this.outbox.room();
    while (this.takesMore && (await this.complete('due', 'timeout')) > 0);
  }

  /** One replica keeps the interval for all. */
  private async endInterval(): Promise<void> {
    const { store, name } = this.plan;
    if (this.takesMore && (await store.lease(`interval of ${name}`).acquire()))
      await this.complete('all', 'interval');
  }

  private async recover(): Promise<void> {
    while (this.takesMore && !this.outbox.isFull) {
      const groups = await this.plan.groups.recover();
      if (groups.length === 0) return;
      this.outbox.push(groups);
    }
  }
}
