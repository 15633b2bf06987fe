import type { RouteContext, RoutePolicy } from '../../core/context.js';
import type { Processor } from '../../core/processor.js';
import type { RouteInfo } from '../../core/trail.js';

/** What a route runs first: its own steps, until a source Kamelet puts its steps before them. */
export interface Entry {
  run: Processor;
}

const entries = new WeakMap<RouteInfo, Entry>();

export function entryOfRoute({ info }: RouteContext): Entry | undefined {
  return entries.get(info);
}

/** The steps are part of the route, not of its consumer, so that a reload swaps them too. */
export function sourcePolicy({ model, info }: RouteContext): RoutePolicy | undefined {
  if (!/^kamelet\b/.test(model.from.uri)) return undefined;
  return {
    order: -1000,
    wrapRoute(steps) {
      const entry = { run: steps };
      entries.set(info, entry);
      return (exchange) => entry.run(exchange);
    },
  };
}
