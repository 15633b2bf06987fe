import * as z from 'zod';
import { andThen, repeat } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { causeChain, inheritanceDistance } from '../../core/java/exceptions.js';
import { commaList } from '../../core/options.js';
import { type Processor, runCapturing } from '../../core/processor.js';
import { adoptOutcome, moveCompletions } from '../../support/copies.js';

export const failoverOptions = z.object({
  exception: commaList().default([]).describe('The failures to fail over on; all by default.'),
  roundRobin: z
    .boolean()
    .default(false)
    .describe('Starts at the next step each time, and goes round.'),
  sticky: z.boolean().default(false).describe('Starts at the step that worked last.'),
  maximumFailoverAttempts: z.int().default(-1).describe('How often to fail over; -1 for no limit.'),
  inheritErrorHandler: z
    .boolean()
    .default(true)
    .describe("Lets the route's error handler have its turn with each step first."),
});

/** Tries the targets in turn, each with a fresh copy of the message. */
export function failover(
  options: z.output<typeof failoverOptions>,
  targets: readonly Processor[],
  route: RouteContext,
): Processor {
  const { exception: classes, roundRobin, sticky, maximumFailoverAttempts: most } = options;
  const { stopping } = route.application;
  let lastTried = -1;
  let lastGood: number | undefined;

  const failsOver = (error: Error): boolean =>
    classes.length === 0 ||
    causeChain(error).some((cause) =>
      classes.some((name) => inheritanceDistance(cause, name) !== undefined),
    );

  function mayTryAgain(tries: number): boolean {
    if (most >= 0 && tries > most) return false;
    // Going round without end must not hold up a shutdown.
    return tries < targets.length || (roundRobin && (most >= 0 || !stopping.aborted));
  }

  return (exchange) => {
    const first = (sticky ? lastGood : undefined) ?? (roundRobin ? lastTried + 1 : 0);
    let tries = 0;
    let attempt: Exchange;
    const tried = repeat(() => {
      const index = (lastTried = (first + tries++) % targets.length);
      attempt = exchange.copy();
      return andThen(runCapturing(attempt, targets[index] as Processor), () => {
        moveCompletions(attempt, exchange);
        if (!attempt.exception) lastGood = index;
        return (
          attempt.exception !== undefined && failsOver(attempt.exception) && mayTryAgain(tries)
        );
      });
    });
    return andThen(tried, () => {
      adoptOutcome(exchange, attempt);
    });
  };
}
