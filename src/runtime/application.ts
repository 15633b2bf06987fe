import { endsWithin } from '../core/awaitable.js';
import type { DynamicEndpoints } from '../core/context.js';
import type { Exchange } from '../core/exchange.js';
import { JavaException } from '../core/java/exceptions.js';
import type { Log } from '../core/log.js';
import { NamedValues } from '../core/named-values.js';
import type { PluginTable } from '../core/plugins.js';
import { UserError } from '../core/problems.js';
import type { Processor } from '../core/processor.js';
import type { RouteInfo } from '../core/trail.js';
import { shutdownTimeout } from '../support/shutdown-timeout.js';
import type { Host } from './host.js';
import { InFlight } from './in-flight.js';
import { type LoadInput, loadRoutes, type RouteSet } from './loader.js';
import { BUILT_IN } from './plugins/index.js';
import { Registry } from './registry.js';
import type { RunningConsumer } from './running-consumer.js';
import type { SharedServices } from './services.js';
import { applicationName } from './settings.js';
import { swap } from './swap.js';

export interface ApplicationOptions {
  readonly log: Log;
  /** Where relative paths start. */
  readonly folder: string;
  readonly plugins?: readonly PluginTable[];
  readonly underTest?: boolean;
}

/** Owns the running routes: starts them, swaps them for new ones, and stops them. */
export class Application implements Host {
  readonly log: Log;
  readonly folder: string;
  readonly underTest: boolean;
  readonly registry: Registry;
  readonly sharedServices: SharedServices = new Map();
  readonly exchanges = new InFlight();
  readonly globalVariables = new NamedValues();
  consumers: readonly RunningConsumer[] = [];
  current: RouteSet | undefined;

  private readonly variablesByRoute = new Map<string, NamedValues>();
  private readonly shutdown = new AbortController();
  private readonly retiring = new Set<Promise<void>>();
  private producers: DynamicEndpoints<Processor> | undefined;
  private lastChange: Promise<unknown> = Promise.resolve();

  constructor({ log, folder, plugins = [], underTest = false }: ApplicationOptions) {
    this.log = log;
    this.folder = folder;
    this.underTest = underTest;
    this.registry = new Registry([...BUILT_IN, ...plugins]);
  }

  get name(): string {
    return this.current?.scope.setting(applicationName) ?? '';
  }

  get stopping(): AbortSignal {
    return this.shutdown.signal;
  }

  get inFlight(): number {
    return this.exchanges.count;
  }

  routes(): RouteInfo[] {
    return this.current?.routes.map(({ info }) => info) ?? [];
  }

  routeVariables(routeId: string): NamedValues {
    let variables = this.variablesByRoute.get(routeId);
    if (!variables) this.variablesByRoute.set(routeId, (variables = new NamedValues()));
    return variables;
  }

  /** Reads, checks and compiles. A valid set must be given to `activate`, unless it was only to be checked. */
  async load(input: LoadInput): Promise<RouteSet> {
    const set = await loadRoutes(this, input);
    if (!set.valid || input.checkOnly) await set.load.lifetime.release();
    return set;
  }

  /** Starts a set of routes in place of the running one. Work in flight ends on the old set. */
  activate(next: RouteSet): Promise<void> {
    return this.inTurn(async () => {
      const previous = this.current;
      try {
        if (!next.valid || next.load.incomplete || next.load.checkOnly)
          throw new UserError('These routes did not load.');
        if (this.stopping.aborted) throw new UserError('The application has been stopped.');
        this.current = next;
        this.consumers = await swap(this.consumers, next);
      } catch (error) {
        this.current = previous;
        this.retire(next);
        throw error;
      }
      this.producers = undefined;
      if (previous) this.retire(previous);
    });
  }

  /** Sends an exchange to an endpoint and runs it to completion. The outcome is in `exchange.exception`. */
  async send(uri: string, exchange: Exchange): Promise<void> {
    if (!this.current) throw new UserError('No routes are running.');
    const { scope } = this.current;
    const producerFor = (this.producers ??= scope.dynamicProducers());
    await scope.runDetached(exchange, async () => (await producerFor(uri))(exchange));
  }

  async startRoute(id: string): Promise<void> {
    const consumer = this.consumerOf(id);
    await consumer.start();
    consumer.route.stopped = false;
  }

  async stopRoute(id: string): Promise<void> {
    const consumer = this.consumerOf(id);
    consumer.route.stopped = true;
    await consumer.stop();
  }

  /** Stops intake and drains. Gives false if the time limit passed first. */
  stop(timeout?: number): Promise<boolean> {
    this.shutdown.abort();
    return this.inTurn(async () => {
      const { current } = this;
      if (!current) return true;
      const limit = timeout ?? current.scope.setting(shutdownTimeout) * 1000;
      const drained = await endsWithin(limit, this.drain(current));
      if (!drained)
        this.log.write(
          'warn',
          `Gave up on ${this.inFlight} message(s) still under way after ${limit} ms.`,
        );
      this.current = undefined;
      this.consumers = [];
      await current.load.lifetime.release();
      return drained;
    });
  }

  private async drain(current: RouteSet): Promise<void> {
    const stopAll = (internal: boolean): Promise<unknown> =>
      Promise.allSettled(
        this.consumers
          .toReversed()
          .filter(({ consumer }) => (consumer.internal ?? false) === internal)
          .map((one) => one.stop()),
      );
    await stopAll(false);
    await Promise.all(this.retiring);
    await current.load.lifetime.drain('all');
    // What was drained may have fed a queue or a batch again.
    do {
      await this.exchanges.idle();
      await current.load.lifetime.drain('all');
    } while (this.inFlight > 0);
    await stopAll(true);
  }

  private retire({ load }: RouteSet): void {
    const retired = (async () => {
      await load.inFlight.idle();
      await load.lifetime.drain('unshared');
      await load.inFlight.idle();
      await load.lifetime.release();
    })().finally(() => this.retiring.delete(retired));
    this.retiring.add(retired);
  }

  private consumerOf(id: string): RunningConsumer {
    const consumer = this.consumers.find(({ route }) => route.id === id);
    if (!consumer)
      throw new JavaException('java.lang.IllegalArgumentException', `No route has the id "${id}".`);
    return consumer;
  }

  private inTurn<T>(change: () => Promise<T>): Promise<T> {
    const result = this.lastChange.then(change);
    this.lastChange = result.catch(() => undefined);
    return result;
  }
}
