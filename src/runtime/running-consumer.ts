import type { Awaitable } from '../core/awaitable.js';
import type { Consumer, Intake } from '../core/consumer.js';
import type { Exchange } from '../core/exchange.js';
import type { Processor } from '../core/processor.js';
import type { RouteInfo } from '../core/trail.js';
import type { CompiledRoute } from './compile-route.js';
import { runExchange } from './dispatch.js';

/** A consumer and the route that it feeds. A reload changes the route and keeps the consumer. */
export class RunningConsumer implements Intake {
  readonly consumer: Consumer;
  /** Why it cannot take messages now, if it cannot. */
  problem: string | undefined = undefined;
  private started = false;

  constructor(public target: CompiledRoute) {
    this.consumer = target.consumer;
  }

  get route(): RouteInfo {
    return this.target.info;
  }

  dispatch(exchange: Exchange, respond?: Processor): Awaitable<void> {
    const { load, enter, bridge, info } = this.target;
    exchange.fromRoute = info;
    exchange.route = info;
    return runExchange(load, exchange, exchange.exception ? bridge : enter, respond);
  }

  reportHealth(problem?: string): void {
    this.problem = problem;
  }

  async start(): Promise<void> {
    if (this.started) return;
    this.started = true;
    try {
      await this.consumer.start(this);
    } catch (error) {
      this.started = false;
      throw error;
    }
  }

  async stop(): Promise<void> {
    if (!this.started) return;
    this.started = false;
    this.problem = undefined;
    await this.consumer.stop();
  }
}
