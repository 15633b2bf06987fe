import type { MessageMemory } from './message-memory.js';
import type { Position } from './source.js';
import type { NamedValues } from './named-values.js';

/** A route as exchanges, logs and tools see it. */
export interface RouteInfo {
  readonly id: string;
  readonly description: string | undefined;
  readonly group: string | undefined;
  /** The URI of its `from`. */
  readonly endpoint: string;
  readonly at: Position;
  /** The `route:` variables, which outlive a reload. */
  readonly variables: NamedValues;
  /** True while `autoStartup: false` or a control command keeps it from taking messages. */
  stopped: boolean;
  /** Set when the route is compiled. */
  memory?: MessageMemory;
}

export interface StepInfo {
  /** Its `id`, or a generated one such as `setBody3`. */
  readonly id: string;
  readonly name: string;
  readonly route: RouteInfo;
  readonly at: Position;
}

/** The steps that a message went through, latest first. Immutable, so copies share it. */
export interface Trail {
  readonly step: StepInfo;
  readonly previous: Trail | undefined;
  readonly length: number;
}

const LONGEST = 200;
const KEPT_WHEN_CUT = 50;

export function extendTrail(trail: Trail | undefined, step: StepInfo): Trail {
  if (trail === undefined) return { step, previous: undefined, length: 1 };
  const previous = trail.length < LONGEST ? trail : cut(trail);
  return { step, previous, length: (previous?.length ?? 0) + 1 };
}

/** The steps of a trail, earliest first. */
export function stepsOf(trail: Trail | undefined): StepInfo[] {
  const steps: StepInfo[] = [];
  for (let link = trail; link; link = link.previous) steps.push(link.step);
  return steps.reverse();
}

// A long loop must not grow its message's history without bound.
function cut(trail: Trail): Trail | undefined {
  return stepsOf(trail).slice(-KEPT_WHEN_CUT).reduce<Trail | undefined>(extendTrail, undefined);
}
