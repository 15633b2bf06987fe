import { type Awaitable, ensure } from '../core/awaitable.js';
import type { DynamicEndpoints } from '../core/context.js';
import { JavaException } from '../core/java/exceptions.js';
import type { EndpointModel } from '../core/model.js';
import type { Entry } from '../core/nodes.js';
import { type Position, SourceFile } from '../core/source.js';
import { InFlight } from './in-flight.js';
import { Load } from './load.js';
import type { Scope } from './scope.js';

const DEFAULT_CACHE_SIZE = 1000;

type Closure = (first: never, second: never) => Awaitable<unknown>;

interface Cached<F> {
  readonly load: Load;
  readonly uses: InFlight;
  closure: Awaitable<F>;
}

/** Compiles endpoints as messages name them, and keeps the latest. */
export function dynamicEndpoints<F extends Closure>(
  scope: Scope,
  cacheSize: number | undefined,
  compile: (load: Load, model: EndpointModel) => Awaitable<F | undefined>,
): DynamicEndpoints<F> {
  const { load: parent } = scope.frame;
  const capacity =
    cacheSize === undefined || cacheSize === 0 ? DEFAULT_CACHE_SIZE : Math.max(cacheSize, 1);
  const cache = new Map<string, Cached<F>>();

  async function evict(key: string): Promise<void> {
    const cached = cache.get(key);
    cache.delete(key);
    await Promise.allSettled([cached?.closure]);
    // Whoever waited for the closure gets to call it first.
    await new Promise(setImmediate);
    await cached?.uses.idle();
    await cached?.load.lifetime.release();
  }

  async function create(load: Load, uses: InFlight, model: EndpointModel): Promise<F> {
    const closure = await compile(load, model);
    await load.finish();
    const fault = (await load.problems.list()).find(({ severity }) => severity === 'error');
    if (fault || !closure) {
      const missing = fault?.code === 'unknown-component' || fault?.code === 'invalid-uri';
      const className = `org.apache.camel.${missing ? 'NoSuchEndpoint' : 'ResolveEndpointFailed'}Exception`;
      throw new JavaException(
        className,
        `Cannot use the endpoint ${model.uri}: ${fault?.message ?? ''}`,
      );
    }
    await load.lifetime.start();
    const leave = (): void => {
      uses.leave();
    };
    return ((first, second) => {
      uses.enter();
      return ensure(() => closure(first, second), leave);
    }) as F;
  }

  scope.own({ stop: async () => void (await Promise.all([...cache.keys()].map(evict))) });

  return (uri, parameters) => {
    const key = parameters ? `${uri}\n${JSON.stringify(parameters)}` : uri;
    const known = cache.get(key);
    if (known) return known.closure;
    const [oldest] = cache.keys();
    if (oldest !== undefined && cache.size >= capacity) void evict(oldest);
    const [load, uses] = [new Load(parent.host, false, parent), new InFlight()];
    const closure = create(load, uses, modelOf(uri, parameters ?? {}, scope.at));
    const cached: Cached<F> = { load, uses, closure };
    cache.set(key, cached);
    closure.then(
      (ready) => (cached.closure = ready),
      () => (cache.get(key) === cached ? evict(key) : undefined),
    );
    return closure;
  };
}

function modelOf(
  uri: string,
  parameters: Readonly<Record<string, string>>,
  step: Position,
): EndpointModel {
  const at = {
    file: new SourceFile(step.file.name, uri, step.file.path),
    offset: 0,
    length: uri.length,
  };
  const entries = Object.entries(parameters).map(([key, value]): Entry => ({
    key,
    at,
    value: { kind: 'scalar', value, final: true, fromMessage: true, at },
  }));
  return { kind: 'endpoint', uri: uri.trim(), parameters: entries, at, faulty: false };
}
