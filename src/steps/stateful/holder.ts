import type { Awaitable } from '../../core/awaitable.js';
import type { Service } from '../../core/consumer.js';
import type { RouteContext } from '../../core/context.js';
import type { StateStore } from '../../state/store.js';
import { SET_STATE } from '../../state/unshared.js';
import { stateNames } from './state-name.js';

/**
 * A step that holds messages back. It carries over reloads, and each set of routes lends it a plan:
 * the options and steps that it compiled to.
 */
export abstract class Holder<Plan extends { route: RouteContext }> implements Service {
  protected stopped = false;
  private readonly plans: Plan[] = [];
  private readonly holders: Set<Holder<Plan>>;
  private wasAskedToDrain = false;

  /** `plan` is that of the latest routes to have started. */
  constructor(protected plan: Plan) {
    this.holders = holdersOf(plan.route);
  }

  /** Passes on what must not stay, and waits for it. Says whether there was anything. */
  protected abstract flush(): Promise<boolean>;

  /** Starts the timers of `plan`, in place of any others. */
  protected abstract begin(): void;

  protected abstract end(): Awaitable<void>;

  /** Call it for each set of routes that has this step. */
  lend(plan: Plan, store: StateStore): void {
    const { route } = plan;
    holdersOf(route);
    if (store.shared) reportStranded(store, route);
    else announceMemory(route);
    const follow = (): void => {
      const latest = this.plans.at(-1);
      if (!latest || this.stopped) return;
      this.plan = latest;
      this.begin();
    };
    route.own({
      open: () => {
        this.plans.push(plan);
        follow();
      },
      // Routes that failed to start leave the earlier ones in charge.
      stop: () => {
        const index = this.plans.indexOf(plan);
        if (index >= 0) this.plans.splice(index, 1);
        if (index === this.plans.length) follow();
      },
    });
  }

  start(): void {
    this.holders.add(this);
  }

  async drain(): Promise<void> {
    const { application } = this.plan.route;
    if (!application.stopping.aborted) return void (await this.flush());
    // Shutdown asks again once the messages under way have ended, and those may yet fill a group.
    const isEarly = !this.wasAskedToDrain;
    this.wasAskedToDrain = true;
    // What one holder passes on may land in another.
    for (let more = !isEarly; more && !this.stopped;) {
      more = false;
      for (const holder of this.holders) more = (await holder.flush()) || more;
      await new Promise((resolve) => setImmediate(resolve));
    }
  }

  stop(): Awaitable<void> {
    this.stopped = true;
    this.holders.delete(this);
    return this.end();
  }
}

function holdersOf<T>(route: RouteContext): Set<T> {
  return route.shared<Set<T>>('holders of messages', () => new Set<T>());
}

function announceMemory(route: RouteContext): void {
  const { log } = route;
  route.shared('notice of state in memory', () => ({
    start() {
      const message = `Messages that wait in an aggregate or resequence are kept in memory, and a crash loses them. ${SET_STATE} to keep them.`;
      log.write('warn', message);
    },
  }));
}

function reportStranded(store: StateStore, route: RouteContext): void {
  route.local(`stranded in ${store.description}`, () => {
    route.own({
      async open() {
        const stranded = await Promise.resolve(store.stranded(stateNames(route))).catch(() => []);
        for (const [name, messages] of stranded)
          route.log.write(
            'warn',
            `The state store holds ${messages} message(s) under "${name}", which no step here uses. If that step was moved or renamed, give it this name as its id.`,
          );
      },
    });
    return true;
  });
}
