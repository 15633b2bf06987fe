import * as z from 'zod';
import { andThen, type Awaitable } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { defineStep } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { duration, expression } from '../../core/options.js';
import { withValue } from '../../core/processor.js';
import { noteUnshared } from '../../state/unshared.js';
import { Fifo } from '../../support/fifo.js';
import { handOff } from '../../support/hand-off.js';
import { holder } from './hold.js';
import { Permits } from './permits.js';
import { placeKey } from './place.js';
import { wholeNumber } from './whole-number.js';

const options = z
  .object({
    expression: expression(),
    mode: z
      .enum(['TotalRequests', 'ConcurrentRequests'])
      .default('TotalRequests')
      .describe('Whether the limit is on messages in a period, or on messages under way.'),
    timePeriodMillis: duration().min(1).default(1000).describe('The period.'),
    correlationExpression: expression().optional().describe('A key; each has a limit of its own.'),
    rejectExecution: z.boolean().default(false).describe('Fails a message instead of holding it.'),
    asyncDelayed: z
      .boolean()
      .default(false)
      .describe('Lets a seda consumer take its next message while one is held.'),
  })
  .meta({ tuning: ['callerRunsWhenRejected', 'executorService', 'executorServiceRef'] });

type Options = z.output<typeof options>;
type Gate = (exchange: Exchange, key: string | null, limit: number) => Awaitable<void>;

export const throttle = defineStep({
  name: 'throttle',
  summary: 'Limits how many messages pass in a period, or are under way at once.',
  example: '- throttle: {constant: "10", timePeriodMillis: 1s}',
  options,
  compile(rules, route) {
    noteUnshared(route, 'Each process would let the whole of this limit through.');
    const gate = (rules.mode === 'TotalRequests' ? rateGate : concurrencyGate)(rules, route);
    const keyOf = rules.correlationExpression
      ? route.text(rules.correlationExpression)
      : () => null;
    let latest: number | null = null;
    return withValue(wholeNumber(rules.expression, route, 'count'), (exchange, limit) => {
      // A message that names no limit leaves the last one in force.
      const inForce = (latest = limit ?? latest);
      if (inForce === null)
        throw new JavaException(
          'org.apache.camel.RuntimeExchangeException',
          "The throttle's limit is null.",
        );
      return andThen(keyOf(exchange), (key) => gate(exchange, key, inForce));
    });
  },
});

function rejection(message: string): Error {
  return new JavaException(
    'org.apache.camel.processor.ThrottlerRejectedExecutionException',
    message,
  );
}

/** A sliding window: each message is given the first moment at which it keeps within the limit. */
function rateGate(rules: Options, route: RouteContext): Gate {
  const { timePeriodMillis: period } = rules;
  const hold = holder(route);
  const { windows } = route.shared(placeKey(route, 'rate'), () => ({
    windows: new Map<string | null, Fifo<number>>(),
  }));
  let nextSweep = 0;

  function forgetIdleKeys(now: number): void {
    nextSweep = now + period;
    for (const [key, passes] of windows)
      if ((passes.at(passes.size - 1) ?? 0) + period <= now) windows.delete(key);
  }

  return (exchange, key, limit) => {
    const now = Date.now();
    if (now >= nextSweep) forgetIdleKeys(now);
    let passes = windows.get(key);
    if (!passes) windows.set(key, (passes = new Fifo()));
    while ((passes.at(0) ?? now) + period <= now) passes.shift();
    const turn = passes.size < limit ? now : (passes.at(passes.size - limit) ?? now) + period;
    if (limit <= 0 || (turn > now && rules.rejectExecution))
      throw rejection(`Exceeded the max throttle rate of ${limit} within ${period}ms`);
    passes.push(turn);
    if (turn <= now) return undefined;
    if (rules.asyncDelayed) handOff(exchange);
    return hold(turn - now);
  };
}

function concurrencyGate(rules: Options, route: RouteContext): Gate {
  const { groups } = route.shared(placeKey(route, 'concurrency'), () => ({
    groups: new Map<string | null, Permits>(),
  }));
  return (exchange, key, limit) => {
    const refusal = `Exceeded the max throttle rate of ${limit}`;
    if (limit <= 0) throw rejection(refusal);
    let permits = groups.get(key);
    if (!permits) groups.set(key, (permits = new Permits(limit, () => groups.delete(key))));
    permits.limit = limit;
    if (permits.tryEnter(exchange)) return undefined;
    if (rules.rejectExecution) throw rejection(refusal);
    if (rules.asyncDelayed) handOff(exchange);
    return permits.wait(exchange);
  };
}
