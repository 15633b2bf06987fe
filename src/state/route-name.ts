import type { RouteContext } from '../core/context.js';

/**
 * A name for a route that is the same after a restart and on every replica: its id, or else where it
 * starts from. A generated id would shift as routes are added.
 */
export function lastingRouteName({ info, model }: RouteContext): string {
  const isGenerated = model.options.id !== info.id && /^route\d+$/.test(info.id);
  if (!isGenerated) return info.id;
  return info.endpoint.replace(/\?.*/s, '').replace(/(?<=:(\/\/)?)[^/]*@/, '');
}
