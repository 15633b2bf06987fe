import type { Context } from '../core/context.js';
import type { Position } from '../core/source.js';

/** A part of the routes whose state would differ between processes. */
export interface Unshared {
  readonly at: Position;
  /** A sentence that says what it is, and what to set. */
  readonly problem: string;
}

export const SET_STATE = 'Set --state to sqlite:FILE, postgres://... or redis://...';

/** Complete once every route has compiled. */
export const unsharedState = (context: Context): Unshared[] =>
  context.local<Unshared[]>('unshared state', () => []);

export function noteUnshared(context: Context, problem: string): void {
  unsharedState(context).push({ at: context.at, problem });
}
