import type { RouteContext } from '../../core/context.js';
import { lastingRouteName } from '../../state/route-name.js';

/** The names that this set of routes has given out. */
export const stateNames = (route: RouteContext): Set<string> =>
  route.local('state names', () => new Set<string>());

/** What a step's state is stored under: its id, or else its place in its route. */
export function stateName(route: RouteContext): string {
  const { step, ancestors } = route;
  if (step && ancestors.at(-1)?.id !== undefined) return uniqueName(step.id, route);
  return uniqueName(`${lastingRouteName(route)}/${step?.name ?? ''}`, route);
}

export function uniqueName(wanted: string, route: RouteContext): string {
  const taken = stateNames(route);
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}-${count}`;
  taken.add(name);
  return name;
}
