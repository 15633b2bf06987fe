import type { Exchange } from '../../core/exchange.js';
import { failureTrail } from '../../core/failure.js';
import { exceptionClassOf } from '../../core/java/exceptions.js';
import type { Log, LogDetails } from '../../core/log.js';
import { fileAndLine } from '../../core/source.js';
import { type RouteInfo, type StepInfo, stepsOf } from '../../core/trail.js';

const MOST_STEPS_SHOWN = 30;

const reported = new WeakSet<Error>();
const withoutHistory = new WeakSet<RouteInfo>();

/** For a route with `messageHistory: false`. */
export function hideHistory(route: RouteInfo): void {
  withoutHistory.add(route);
}

/** `java.io.IOException: No disk` */
export function describeException(error: Error): string {
  const className = exceptionClassOf(error);
  return error.message === '' ? className : `${className}: ${error.message}`;
}

/** Where a failure happened, and if wanted the steps that led there. */
export function failureDetails(exchange: Exchange, error: Error, withHistory: boolean): LogDetails {
  const trail = failureTrail(error, exchange);
  const at = trail?.step.at ?? exchange.route?.at;
  const isShown = withHistory && trail && !withoutHistory.has(trail.step.route);
  const fields = isShown ? { history: historyLines(stepsOf(trail)) } : undefined;
  return { exchange, at, fields };
}

/** An error handler has logged this failure in its own way, or chosen not to. */
export function markReported(error: Error): void {
  reported.add(error);
}

/** Logs the failure that ended an exchange, unless an error handler has. */
export function logUnhandled(log: Log, exchange: Exchange, error: Error): void {
  if (reported.delete(error)) return;
  const details = { ...failureDetails(exchange, error, true), error };
  log.write('error', `The message failed: ${describeException(error)}`, details);
}

/** A line a step, in columns: place, route, step. */
function historyLines(steps: readonly StepInfo[]): string[] {
  const rows = steps.slice(-MOST_STEPS_SHOWN).map(({ at, route, name, id }) => ({
    place: fileAndLine(at),
    route: route.id,
    step: id.replace(/\d+$/, '') === name ? name : `${name} (${id})`,
  }));
  const placeWidth = Math.max(...rows.map(({ place }) => place.length));
  const routeWidth = Math.max(...rows.map(({ route }) => route.length));
  const lines = rows.map(
    ({ place, route, step }) => `${place.padEnd(placeWidth)}  ${route.padEnd(routeWidth)}  ${step}`,
  );
  return steps.length > rows.length ? ['(earlier steps left out)', ...lines] : lines;
}
