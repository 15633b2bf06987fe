import type { ApplicationControl } from '../../core/context.js';

/* Plain numbers, which messages add to and a scrape reads. They carry over reloads. */

const PEAK_WINDOW_MS = 60_000;

/** Times are in milliseconds. */
export class Timer {
  count = 0;
  sum = 0;
  private peak = 0;
  private earlierPeak = 0;
  private windowBegan = Date.now();

  record(time: number): void {
    this.count++;
    this.sum += time;
    if (time > this.peak) this.peak = time;
  }

  /** The longest time of late. As in Micrometer it fades, but here when it is read. */
  recentMax(): number {
    if (Date.now() - this.windowBegan >= PEAK_WINDOW_MS) {
      this.earlierPeak = this.peak;
      this.peak = 0;
      this.windowBegan = Date.now();
    }
    return Math.max(this.peak, this.earlierPeak);
  }
}

export class Outcomes {
  readonly succeeded = new Timer();
  readonly failed = new Timer();
  handled = 0;
  redelivered = 0;
}

export class RouteMeters {
  inFlight = 0;
  /** Messages that began in this route, and those that another route brought in. */
  readonly own = new Outcomes();
  readonly called = new Outcomes();
  readonly endpoints = new Map<string, Outcomes>();
  readonly steps = new Map<string, Outcomes>();
}

class Meters {
  readonly routes = new Map<string, RouteMeters>();
  reloadedRoutes = 0;
  hasStarted = false;
}

export function entryOf<T>(map: Map<string, T>, key: string, Kind: new () => T): T {
  let entry = map.get(key);
  if (!entry) map.set(key, (entry = new Kind()));
  return entry;
}

const byApplication = new WeakMap<ApplicationControl, Meters>();

export function metersOf(application: ApplicationControl): Meters {
  let meters = byApplication.get(application);
  if (!meters) byApplication.set(application, (meters = new Meters()));
  return meters;
}
