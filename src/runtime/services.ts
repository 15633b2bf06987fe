import type { Service } from '../core/consumer.js';
import type { Log } from '../core/log.js';
import { toException } from '../core/java/exceptions.js';

interface Holding {
  readonly key: string | undefined;
  readonly service: Service;
  holders: number;
  started?: Promise<void>;
  opened?: Promise<void>;
}

/** The application's shared services by key. */
export type SharedServices = Map<string, Holding>;

/** The services that one set of routes, or one dynamic endpoint, holds. The last holder stops a service. */
export class Lifetime {
  private readonly holdings = new Set<Holding>();

  constructor(
    private readonly sharedServices: SharedServices,
    private readonly log: Log,
  ) {}

  shared<T extends object>(key: string, create: () => T & Service): T {
    let holding = this.sharedServices.get(key);
    if (!holding) this.sharedServices.set(key, (holding = { key, service: create(), holders: 0 }));
    if (!this.holdings.has(holding)) holding.holders++;
    this.holdings.add(holding);
    return holding.service as T;
  }

  own(service: Service): void {
    this.holdings.add({ key: undefined, service, holders: 1 });
  }

  async start(): Promise<void> {
    await this.once('started', (service) => service.start?.());
  }

  async open(): Promise<void> {
    await this.once('opened', (service) => service.open?.());
  }

  /** Drains all services at shutdown, or after a reload those that no other holder goes on with. */
  async drain(which: 'all' | 'unshared'): Promise<void> {
    for (const { service, holders, started } of [...this.holdings].reverse()) {
      if (started && (which === 'all' || holders === 1)) await this.logged(() => service.drain?.());
    }
  }

  async release(): Promise<void> {
    const holdings = [...this.holdings].reverse();
    this.holdings.clear();
    for (const holding of holdings) {
      if (--holding.holders > 0) continue;
      if (holding.key !== undefined) this.sharedServices.delete(holding.key);
      if (holding.started) await this.logged(() => holding.service.stop?.());
    }
  }

  private async once(
    phase: 'started' | 'opened',
    action: (service: Service) => unknown,
  ): Promise<void> {
    for (const holding of this.holdings) {
      const run = async (): Promise<void> => void (await action(holding.service));
      try {
        await (holding[phase] ??= run());
      } catch (error) {
        holding[phase] = undefined;
        throw error;
      }
    }
  }

  private async logged(action: () => unknown): Promise<void> {
    try {
      await action();
    } catch (thrown) {
      const error = toException(thrown);
      this.log.write('warn', `A service did not stop cleanly: ${error.message}`, { error });
    }
  }
}
