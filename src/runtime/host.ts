import type { ApplicationControl } from '../core/context.js';
import type { Log } from '../core/log.js';
import type { NamedValues } from '../core/named-values.js';
import type { InFlight } from './in-flight.js';
import type { Registry } from './registry.js';
import type { SharedServices } from './services.js';

/** What a load needs from the application: everything that outlives a reload. */
export interface Host extends ApplicationControl {
  readonly log: Log;
  readonly registry: Registry;
  readonly sharedServices: SharedServices;
  readonly exchanges: InFlight;
  routeVariables(routeId: string): NamedValues;
}
