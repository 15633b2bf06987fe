import type { Exchange } from '../../core/exchange.js';
import type { RouteInfo } from '../../core/trail.js';
import { failureTrail } from '../../core/failure.js';
import { fileAndLine } from '../../core/source.js';

/** What `${exception}` reads. It stays after the failure is dealt with. */
export const EXCEPTION_CAUGHT = 'CamelExceptionCaught';

const ENDPOINT = 'CamelFailureEndpoint';
const ROUTE_ID = 'CamelFailureRouteId';
const NODE_ID = 'CamelFailureNodeId';
const LOCATION = 'CamelFailureLocation';

/** Tells the steps that deal with a failure what it was, and where. */
export function describeFailure(exchange: Exchange, error: Error, route: RouteInfo): void {
  const { properties } = exchange;
  properties.set(EXCEPTION_CAUGHT, error);
  properties.set(ROUTE_ID, route.id);
  const endpoint = properties.get('CamelToEndpoint');
  if (endpoint !== undefined) properties.set(ENDPOINT, endpoint);
  const step = failureTrail(error, exchange)?.step;
  if (!step) return;
  properties.set(NODE_ID, step.id);
  properties.set(LOCATION, fileAndLine(step.at));
}

export function forgetFailurePlace({ properties }: Exchange): void {
  for (const name of [ENDPOINT, ROUTE_ID, NODE_ID, LOCATION]) properties.delete(name);
}
