import type { Awaitable } from '../core/awaitable.js';
import type { BeanDeclaration } from '../core/bean-declaration.js';
import type { LoadContext, RouteContext } from '../core/context.js';
import type { ElementModel, RouteModel } from '../core/model.js';
import type { Node } from '../core/nodes.js';
import type { Diagnostic } from '../core/problems.js';
import { fileAndLine, type Position, SourceFile } from '../core/source.js';
import { propertiesOfResources } from '../dsl/kubernetes.js';
import { placeholderNesting, placeholderSize } from '../dsl/limits.js';
import { Placeholders } from '../dsl/placeholders.js';
import type { Properties } from '../dsl/properties.js';
import { beansOf } from './beans/registry.js';
import { provideSurroundings, surroundingsOf } from './beans/surroundings.js';
import {
  type CompiledRoute,
  compileRoute,
  isWanted,
  type PolicyFactory,
  routeScope,
} from './compile-route.js';
import type { Host } from './host.js';
import { Load } from './load.js';
import { readModels, readTemplated } from './reading.js';
import { parseRouteFiles } from './route-files.js';
import type { RouteScope } from './route-scope.js';
import { type Frame, Scope } from './scope.js';
import { prepareUserCode, type UserCode } from './user-code.js';

export interface LoadInput extends UserCode {
  readonly files: readonly SourceFile[];
  readonly properties: Properties;
  /** For `validate`: nothing will start, and nothing is installed. */
  readonly checkOnly?: boolean;
}

/** All routes of an application, compiled and not yet started. */
export interface RouteSet {
  readonly diagnostics: readonly Diagnostic[];
  /** No diagnostic is an error. */
  readonly valid: boolean;
  readonly routes: readonly CompiledRoute[];
  readonly elements: readonly ElementModel[];
  readonly load: Load;
  /** A scope outside any route, for reading settings and for sending from code. */
  readonly scope: RouteScope;
}

interface Gathered {
  readonly routes: RouteModel[];
  readonly elements: ElementModel[];
  readonly policies: PolicyFactory[];
  /** For routes that were made from a template. */
  readonly parameters: Map<RouteModel, Placeholders>;
}

class LoadScope extends Scope<Frame & { readonly gathered: Gathered }> implements LoadContext {
  get routes(): readonly RouteModel[] {
    return this.frame.gathered.routes;
  }

  get elements(): readonly ElementModel[] {
    return this.frame.gathered.elements;
  }

  async addRoute(
    node: Node,
    parameters: ReadonlyMap<string, string | null> = new Map(),
    localBeans: readonly Node[] = [],
  ): Promise<RouteModel> {
    const { gathered } = this.frame;
    const { model, placeholders } = await readTemplated(this, node, parameters, localBeans);
    gathered.routes.push(model);
    gathered.parameters.set(model, placeholders);
    return model;
  }

  async checkUnused(compile: (route: RouteContext) => Awaitable<void>): Promise<void> {
    if (!this.checkOnly) return;
    const { load, placeholders, at } = this.frame;
    const trial = new Load(load.host, true);
    const scope = outsideScope(trial, placeholders, at);
    provideSurroundings(scope, {
      ...surroundingsOf(this),
      scriptContext: (own) => outsideScope(trial, own, at),
    });
    await scope.guarded(() => compile(scope));
    await trial.finish();
    for (const { severity, code, message, at: place } of await trial.problems.list())
      if (code !== 'unresolved') load.problems.report(severity, code, message, place);
    await trial.lifetime.release();
  }

  declareBean(declaration: BeanDeclaration): void {
    beansOf(this).declare(declaration, this);
  }

  addPolicy(policyFor: PolicyFactory): void {
    this.frame.gathered.policies.push(policyFor);
  }
}

/** Reads, checks and compiles. This is all of `validate`, and the first half of `run` and of a reload. */
export async function loadRoutes(
  host: Host,
  { files, properties, checkOnly = false, ...userCode }: LoadInput,
): Promise<RouteSet> {
  const load = new Load(host, checkOnly);
  const gathered: Gathered = { routes: [], elements: [], policies: [], parameters: new Map() };
  const placeholders = new Placeholders(properties);
  const at = { file: files[0] ?? new SourceFile('camelts', ''), offset: 0, length: 0 };
  const top = new LoadScope({ load, placeholders, gathered, at, options: {} });

  placeholders.limits.nesting = top.setting(placeholderNesting);
  placeholders.limits.size = top.setting(placeholderSize);
  await prepareUserCode(top, userCode, (own) => outsideScope(load, own, at));
  const documents = await parseRouteFiles(files, top);
  placeholders.properties.addDefaults(propertiesOfResources(documents));
  for (const model of await readModels(top, documents)) {
    if (model.kind === 'route') gathered.routes.push(model);
    else gathered.elements.push(model);
  }
  await runElements(top, 'declare');
  await beansOf(top).makeAll(top);
  await runElements(top, 'addRoutes');
  for (const feature of host.registry.features) await top.guarded(() => feature(top));
  const routes = await compileRoutes(top);
  await load.finish();

  const diagnostics = await load.problems.list();
  const valid = diagnostics.every(({ severity }) => severity !== 'error');
  return {
    diagnostics,
    valid,
    routes,
    elements: gathered.elements,
    load,
    scope: outsideScope(load, placeholders, at),
  };
}

/** The scope of a route that does not exist. */
function outsideScope(load: Load, placeholders: Placeholders, at: Position): RouteScope {
  const from = { kind: 'endpoint', uri: '', parameters: [], at, faulty: false } as const;
  const outside: RouteModel = {
    kind: 'route',
    options: {},
    from,
    variableReceive: undefined,
    steps: [],
    at,
  };
  return routeScope(load, placeholders, outside, '');
}

async function runElements(top: LoadScope, phase: 'declare' | 'addRoutes'): Promise<void> {
  // Other elements may refer to beans that a later file declares.
  const beansFirst = top.elements.toSorted((a, b) => +(b.name === 'beans') - +(a.name === 'beans'));
  for (const { name, options, at, faulty } of beansFirst) {
    if (faulty) continue;
    const definition = top.frame.load.host.registry.loaded('elements', name);
    const scope = new LoadScope({ ...top.frame, at, options });
    await scope.guarded(() => definition?.[phase]?.(options, scope));
  }
}

async function compileRoutes(top: LoadScope): Promise<CompiledRoute[]> {
  const { load, gathered, placeholders } = top.frame;
  const writtenIds = new Set(gathered.routes.map(({ options }) => options.id));
  const compiled = new Map<string, CompiledRoute>();
  for (const model of gathered.routes) {
    let { id } = model.options;
    if (id === undefined)
      do id = load.nextId('route');
      while (writtenIds.has(id));
    const scope = routeScope(load, gathered.parameters.get(model) ?? placeholders, model, id);
    if (!(await isWanted(scope))) continue;
    const earlier = compiled.get(id)?.info.at;
    if (earlier)
      scope.error('duplicate', `The route id "${id}" is also used at ${fileAndLine(earlier)}.`, {
        option: 'id',
      });
    compiled.set(id, await compileRoute(scope, gathered.policies));
    await load.settle();
  }
  return [...compiled.values()];
}
