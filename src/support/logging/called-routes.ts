import type { EndpointModel, Part, RouteModel, StepModel } from '../../core/model.js';

const INTERNAL = /^(direct|seda|disruptor)(?::(?:\/\/)?([^?]*))?/;

/** Every step, expression, endpoint and format in a route, at any depth. */
function partsWithin(parts: readonly Part[]): Part[] {
  return parts.flatMap((part) =>
    part.kind === 'endpoint' ? [part] : [part, ...partsWithin(part.parts)],
  );
}

export function stepsWithin(route: RouteModel): StepModel[] {
  return partsWithin(route.steps).filter((part) => part.kind === 'step');
}

/** `direct:orders`, however it was written; undefined for an endpoint outside the application. */
export function internalName({ uri, parameters }: EndpointModel): string | undefined {
  const [, scheme, path] = INTERNAL.exec(uri) ?? [];
  const node = parameters.find(({ key }) => key === 'name')?.value;
  return scheme && `${scheme}:${path || (node?.kind === 'scalar' ? node.value : '')}`;
}

/**
 * Gives, for a route, itself and all that it hands its messages to by name. What those routes keep
 * secret must be hidden from the first record on, since the message is the same.
 */
export function calledRoutes(routes: readonly RouteModel[]): (route: RouteModel) => RouteModel[] {
  const byName = new Map(routes.map((route) => [internalName(route.from), route]));
  byName.delete(undefined);
  return (first) => {
    const reached = new Set([first]);
    for (const route of reached) {
      for (const part of partsWithin(route.steps)) {
        const called = part.kind === 'endpoint' && byName.get(internalName(part));
        if (called) reached.add(called);
      }
    }
    return [...reached];
  };
}
