import type { LoadContext } from '../../core/context.js';
import type { RouteModel } from '../../core/model.js';
import { type Entry, type Node, nodeOf } from '../../core/nodes.js';
import { doNothing } from '../../core/processor.js';
import type { Position } from '../../core/source.js';
import { compilePath } from '../../support/http/paths.js';
import type { RestConfiguration } from '../../support/http/rest/configuration.js';
import { Binding, type BindingRules } from './binding.js';
import { codecsFor } from './codecs.js';
import { corsHeaders } from './cors.js';

/** One method on one path, from a verb or from a contract. */
export interface RestOperation extends BindingRules {
  readonly method: string;
  /** After the context path. */
  readonly path: string;
  readonly routeId?: string | undefined;
  readonly description?: string | undefined;
  /** Absent where it has an `answer`. */
  readonly steps?: Node | undefined;
  /** Further options of its route. */
  readonly routeOptions?: readonly Entry[] | undefined;
  readonly at: Position;
}

const WITH_BODY = ['post', 'put', 'patch'];

export const mapNode = (at: Position, fields: Record<string, Node>): Node => ({
  kind: 'map',
  entries: Object.entries(fields).map(([key, value]) => ({ key, at, value })),
  at,
});

/** Turns operations into routes from `rest:`, each inside its binding. */
export class RestRoutes {
  private readonly operations = new Map<RouteModel, RestOperation>();
  private readonly preflights = new Set<string>();

  private constructor(
    private readonly load: LoadContext,
    readonly config: RestConfiguration,
  ) {
    const bindings = new Map<RouteModel, Binding>();
    load.addPolicy(async (route) => {
      const operation = this.operations.get(route.model);
      if (!operation) return undefined;
      const codecs = await codecsFor(operation.bindingMode, config, route);
      const cors = operation.enableCORS ? corsHeaders(config) : undefined;
      const binding = new Binding(operation, codecs, cors, route.log);
      bindings.set(route.model, binding);
      return { order: OUTSIDE_ERROR_HANDLERS, wrapRoute: (steps) => binding.aroundRoute(steps) };
    });
    load.addPolicy(({ model }) => {
      const binding = bindings.get(model);
      if (!binding) return undefined;
      return {
        order: -Infinity,
        wrapStep: (step, written) =>
          written === model.steps[0] ? binding.aroundFirstStep(step) : step,
      };
    });
  }

  static of(load: LoadContext, config: RestConfiguration): RestRoutes {
    return load.local('rest routes', () => new RestRoutes(load, config));
  }

  async add(operation: RestOperation): Promise<void> {
    const { method, path, routeId: id, description, at } = operation;
    // A request with no body has no Content-Type to check.
    const consumes = WITH_BODY.includes(method) ? operation.consumes : undefined;
    const parameters = { method, path, consumes, produces: operation.produces };
    const from = mapNode(at, {
      uri: nodeOf(`rest:${method}:${path.replaceAll(':', '%3A')}`, at, true),
      parameters: nodeOf(parameters, at, true),
      steps: operation.steps ?? nodeOf([], at),
    });
    const named = nodeOf({ id, description }, at, true);
    const entries = [
      ...(named.kind === 'map' ? named.entries : []),
      ...(operation.routeOptions ?? []),
      { key: 'from', at, value: from },
    ];
    const route = await this.load.addRoute({ kind: 'map', entries, at });
    if (route) this.operations.set(route, operation);

    const { shape } = compilePath(path);
    const needsPreflight =
      operation.enableCORS && method !== 'options' && !this.preflights.has(shape);
    if (method === 'options') this.preflights.add(shape);
    if (needsPreflight)
      await this.add({ method: 'options', path, enableCORS: true, answer: doNothing, at });
  }
}

const OUTSIDE_ERROR_HANDLERS = 1000;
