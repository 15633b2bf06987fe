import type { Context } from '../core/context.js';
import type { Setting } from '../core/definitions.js';
import type { RouteInfo } from '../core/trail.js';
import { namePattern } from '../core/java/name-pattern.js';
import {
  autoStartup,
  autoStartupExclude,
  routeFilterExclude,
  routeFilterInclude,
} from './settings.js';

/** Whether the route's id or its endpoint matches; undefined if the setting names no pattern. */
function matches(
  context: Context,
  setting: Setting<string[]>,
  { id, endpoint }: RouteInfo,
): boolean | undefined {
  const patterns = context.setting(setting).map(namePattern);
  return patterns.length === 0 ? undefined : patterns.some((match) => match(id) || match(endpoint));
}

export function passesRouteFilter(context: Context, route: RouteInfo): boolean {
  const included = matches(context, routeFilterInclude, route) ?? true;
  return !matches(context, routeFilterExclude, route) && included;
}

export function settingsAllowStart(context: Context, route: RouteInfo): boolean {
  const enabled = context.setting(autoStartup);
  return !matches(context, autoStartupExclude, route) && enabled;
}
