import type { RouteContext } from '../../core/context.js';

/** Names a step alike in each version of its route, so that its state carries over a reload. */
export function placeKey(route: RouteContext, name: string): string {
  const counts = route.local('steps with state', () => new Map<string, number>());
  const key = `${name} in ${route.info.id}`;
  const count = (counts.get(key) ?? 0) + 1;
  counts.set(key, count);
  return `${key} ${count}`;
}
