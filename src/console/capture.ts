import type { Awaitable } from '../core/awaitable.js';
import type { Context, RouteContext, RoutePolicy } from '../core/context.js';
import { exceptionClassOf, toException } from '../core/java/exceptions.js';
import type { Processor } from '../core/processor.js';
import { MASK_POLICY_ORDER } from '../support/logging/record-level.js';
import type { History, HistoryLimits, Station } from './history.js';
import * as limits from './limits.js';
import type { Veil } from './veil.js';

/** What has passed a step since its route was loaded. Times are in milliseconds. */
export interface Tally {
  count: number;
  failures: number;
  totalTime: number;
}

const LONGEST_ERROR = 2000;

export const readLimits = (context: Context): HistoryLimits => ({
  length: context.setting(limits.historyLength),
  size: context.setting(limits.historySize),
  steps: context.setting(limits.stepsKept),
  shownLength: context.setting(limits.shownLength),
  keptSize: context.setting(limits.keptSize),
});

export function describeFailure(thrown: unknown, veil: Veil): string {
  const error = toException(thrown);
  return veil.mask(`${exceptionClassOf(error)}: ${error.message}`).slice(0, LONGEST_ERROR);
}

/** Counts and records what passes the routes. */
export class Capture {
  readonly tallies = new WeakMap<Station['model'], Tally>();

  constructor(private readonly history: History) {}

  policiesFor({ info, model }: RouteContext): RoutePolicy[] {
    const routeId = info.id;
    return [
      {
        // Within the masking rules, and around the error handlers, whose outcome is the route's.
        order: MASK_POLICY_ORDER - 2,
        wrapRoute: (steps) =>
          this.watched(steps, { model, routeId, at: model.from.at, nesting: 0 }),
      },
      {
        // Within the error handlers, so that each attempt shows, and each failure that they handle.
        order: 1,
        wrapStep: (step, written, { ancestors }) =>
          this.watched(step, {
            model: written,
            routeId,
            at: written.at,
            nesting: ancestors.length,
          }),
      },
    ];
  }

  private watched(processor: Processor, station: Station): Processor {
    const { history } = this;
    // A handler that several routes share is one box, with one tally.
    const tally = this.tallies.get(station.model) ?? { count: 0, failures: 0, totalTime: 0 };
    this.tallies.set(station.model, tally);
    return (exchange) => {
      const trace = history.traceOf(exchange);
      const visit = history.begin(trace, station, exchange);
      const began = performance.now() - trace.overhead;
      const end = (error?: string): void => {
        const time = performance.now() - trace.overhead - began;
        tally.count++;
        tally.totalTime += time;
        if (error !== undefined) tally.failures++;
        history.end(trace, visit, exchange, time, error);
      };
      const fail = (thrown: unknown): never => {
        end(describeFailure(thrown, trace.veil));
        throw thrown;
      };
      let waiting: Awaitable<void>;
      try {
        waiting = processor(exchange);
      } catch (thrown) {
        return fail(thrown);
      }
      return waiting === undefined ? end() : waiting.then(() => end(), fail);
    };
  }
}
