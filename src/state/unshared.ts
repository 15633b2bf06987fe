import type { Context, RouteContext } from '../core/context.js';
import type { Position } from '../core/source.js';

/** A part of the routes whose state would differ between processes. */
export interface Unshared {
  readonly at: Position;
  /** A sentence that says what it is, and what to set. */
  readonly problem: string;
  readonly routeId: string | undefined;
}

export const SET_STATE = 'Set --state to sqlite:FILE, postgres://... or redis://...';

/** Complete once every route has compiled. */
export const unsharedState = (context: Context): Unshared[] =>
  context.local<Unshared[]>('unshared state', () => []);

export function noteUnshared(context: Context | RouteContext, problem: string): void {
  const { at } = context;
  const routeId = ('info' in context && context.info.id) || undefined;
  const noted = unsharedState(context);
  // An endpoint that messages name is compiled over and over.
  const isSame = (one: Unshared): boolean =>
    one.problem === problem && one.routeId === routeId && one.at.offset === at.offset;
  if (!noted.some(isSame)) noted.push({ at, problem, routeId });
}
