import * as z from 'zod';
import type { Context, EndpointContext } from './context.js';
import type { ComponentDefinition } from './definitions.js';
import { doNothing } from './processor.js';

/** How `--stub` and tests put something else in an endpoint's place, before its component runs any code. */
export interface StandIns {
  /** What makes this endpoint's producer, poller or consumer. It is given the real one's options. */
  replace?(real: ComponentDefinition, endpoint: EndpointContext): ComponentDefinition;
  /** Whether an endpoint is replaced although camelts has no component for it. */
  covers?(uri: string): boolean;
}

export function standInsOf(context: Context): StandIns {
  return context.local<StandIns>('stand-ins', () => ({}));
}

/** Takes any path and options, for a component that only Camel has. */
export function absentComponent(name: string): ComponentDefinition {
  return {
    name,
    summary: 'A component that only a stand-in serves.',
    path: 'name',
    remote: true,
    lenient: true,
    options: z.object({ name: z.string().optional() }),
    producer: () => doNothing,
    poller: () => () => undefined,
    consumer: () => ({ start: () => undefined, stop: () => undefined }),
  };
}
