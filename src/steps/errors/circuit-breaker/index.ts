import * as z from 'zod';
import { endsWithin } from '../../../core/awaitable.js';
import type { RouteContext } from '../../../core/context.js';
import { defineStep } from '../../../core/definitions.js';
import type { Exchange } from '../../../core/exchange.js';
import { noteFailure } from '../../../core/failure.js';
import { JavaException } from '../../../core/java/exceptions.js';
import { steps } from '../../../core/options.js';
import { type Processor, runCapturing } from '../../../core/processor.js';
import { isCausedBy } from '../../../support/errors/classes.js';
import { describeFailure } from '../../../support/errors/failure-properties.js';
import { Breaker } from './breaker.js';
import { Bulkhead } from './bulkhead.js';
import { type Configuration, configure, FAULT_TOLERANCE, RESILIENCE } from './configuration.js';

export const circuitBreaker = defineStep({
  name: 'circuitBreaker',
  summary: 'Stops calling the nested steps for a while when too many calls fail.',
  example: `- circuitBreaker:
    resilience4jConfiguration: {minimumNumberOfCalls: 10, timeoutEnabled: true, timeoutDuration: 2s}
    steps:
      - to: https://rates.example.com/today
    onFallback:
      steps:
        - setBody: {constant: No rates just now}`,
  options: z.object({
    resilience4jConfiguration: RESILIENCE.optional().describe("Options in Resilience4j's terms."),
    faultToleranceConfiguration: FAULT_TOLERANCE.optional().describe(
      "Options in MicroProfile's terms.",
    ),
    configuration: z
      .string()
      .optional()
      .meta({ formerly: ['configurationRef'] })
      .describe('A bean with options of either kind.'),
    inheritErrorHandler: z
      .boolean()
      .default(false)
      .describe("Hands its failures to the route's error handler."),
    steps: steps(),
    onFallback: z
      .object({ steps: steps() })
      .meta({ shorthand: 'steps', tuning: ['fallbackViaNetwork'] })
      .optional()
      .describe('Runs instead when a call fails, times out or is refused.'),
  }),
  async compile(options, route) {
    const nested = route.pipeline(options.steps);
    const fallback = options.onFallback && route.pipeline(options.onFallback.steps);
    const call = new GuardedCall(await configure(options, route), nested, fallback, route);
    return (exchange) => call.run(exchange);
  },
});

/** Why a call gave no result. */
interface Miss {
  readonly reason: 'open' | 'full' | 'timeout' | 'failure';
  readonly error: Error;
}

const FLAGS = [
  'SuccessfulExecution',
  'FromFallback',
  'ShortCircuited',
  'TimedOut',
  'Rejected',
  'Ignored',
] as const;

class GuardedCall {
  private readonly name: string;
  private readonly breaker: Breaker;
  private readonly bulkhead: Bulkhead | undefined;

  constructor(
    private readonly configuration: Configuration,
    private readonly nested: Processor,
    private readonly fallback: Processor | undefined,
    private readonly route: RouteContext,
  ) {
    const { log, info, step, at } = route;
    const name = (this.name = step?.id ?? 'circuitBreaker');
    const { breaker: rules, bulkhead: bounds } = configuration;
    const key = `circuitBreaker ${JSON.stringify([info.id, name, rules, bounds])}`;
    const state = route.shared(key, () => ({
      breaker: new Breaker(rules, (now) => {
        const message = `The circuit breaker ${name} of ${info.id} is ${now}.`;
        log.write(now === 'OPEN' ? 'warn' : 'info', message, { at });
      }),
      bulkhead: bounds && new Bulkhead(bounds),
      start: undefined,
    }));
    this.breaker = state.breaker;
    this.bulkhead = state.bulkhead;
  }

  async run(exchange: Exchange): Promise<void> {
    const report = this.breaker.permit();
    const miss = report
      ? await this.call(exchange)
      : this.miss('open', 'is open, and permits no call');
    const { recorded, ignored, failsWhenOpen } = this.configuration;
    const isIgnored = report && miss && isCausedBy(miss.error, ignored);
    const isRecorded =
      miss && (!report || recorded.length === 0 || isCausedBy(miss.error, recorded));
    report?.(isIgnored ? 'ignored' : isRecorded ? 'failure' : 'success');
    if (isIgnored || !isRecorded) {
      this.describe(exchange, isIgnored ? { Ignored: true } : { SuccessfulExecution: true });
      return;
    }
    const { reason, error } = miss;
    this.describe(exchange, {
      FromFallback: this.fallback !== undefined,
      ShortCircuited: this.fallback !== undefined || reason === 'open',
      TimedOut: reason === 'timeout',
      Rejected: reason === 'open' || reason === 'full',
    });
    if (!this.fallback) {
      if (reason !== 'open' || failsWhenOpen) throw error;
      return;
    }
    exchange.clearExhausted();
    describeFailure(exchange, noteFailure(error, exchange), this.route.info);
    await this.fallback(exchange);
  }

  /** Works on a copy, so that a failed or late call leaves the message as it was. */
  private async call(exchange: Exchange): Promise<Miss | undefined> {
    if (this.bulkhead && !(await this.bulkhead.enter()))
      return this.miss('full', 'has no place for another call');
    const { timeout } = this.configuration;
    const copy = exchange.detach();
    copy.depth = exchange.depth;
    // As in Camel, only a call with a time limit leaves the transaction, since it may outlast it.
    if (!timeout) copy.databaseScope = exchange.databaseScope;
    const running = Promise.resolve(runCapturing(copy, this.nested)).then(() =>
      this.bulkhead?.leave(),
    );
    if (timeout && !(await endsWithin(timeout.after, running))) {
      copy.stopped ||= timeout.cancels;
      void this.route.runDetached(copy, () => running);
      return this.miss('timeout', `had no result within ${timeout.after} ms`);
    }
    await running;
    for (const completion of copy.completions ?? []) exchange.onComplete(completion);
    exchange.trail = copy.trail;
    if (copy.exception) {
      const endpoint = copy.properties.get('CamelToEndpoint');
      if (endpoint !== undefined) exchange.properties.set('CamelToEndpoint', endpoint);
      if (copy.isExhausted(copy.exception)) exchange.markExhausted(copy.exception);
      return { reason: 'failure', error: copy.exception };
    }
    const { properties, stopped, handled, rollbackOnly } = copy;
    exchange.takeResult(copy);
    Object.assign(exchange, { properties, stopped, handled, rollbackOnly });
    return undefined;
  }

  private miss(reason: keyof Configuration['exceptions'], words: string): Miss {
    const message = `The circuit breaker ${this.name} ${words}.`;
    return { reason, error: new JavaException(this.configuration.exceptions[reason], message) };
  }

  private describe(
    { properties }: Exchange,
    flags: Partial<Record<(typeof FLAGS)[number], boolean>>,
  ): void {
    for (const flag of FLAGS) properties.set(`CamelResponse${flag}`, flags[flag] ?? false);
    properties.set('CamelResponseState', this.breaker.state);
  }
}
