import type { Context } from '../core/context.js';

/** The optional packages that these routes need in order to run, for `camelts export`. */
export const wantedPackages = (context: Context): Set<string> =>
  context.local('wanted packages', () => new Set<string>());
