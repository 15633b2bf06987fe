import type { RouteContext } from '../../core/context.js';

/** The names that this set of routes has given out. */
export const stateNames = (route: RouteContext): Set<string> =>
  route.local('state names', () => new Set<string>());

/**
 * What a step's state is stored under: its id, or else its place in its route. It must be the same
 * after a restart and on every replica, so generated ids, which shift as routes are added, are no use.
 */
export function stateName(route: RouteContext): string {
  const { step, info, ancestors } = route;
  if (step && ancestors.at(-1)?.id !== undefined) return uniqueName(step.id, route);
  const isGenerated = route.model.options.id !== info.id && /^route\d+$/.test(info.id);
  const source = info.endpoint.replace(/\?.*/s, '').replace(/(?<=:(\/\/)?)[^/]*@/, '');
  return uniqueName(`${isGenerated ? source : info.id}/${step?.name ?? ''}`, route);
}

export function uniqueName(wanted: string, route: RouteContext): string {
  const taken = stateNames(route);
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}-${count}`;
  taken.add(name);
  return name;
}
