import type { BeanDeclaration } from '../core/bean-declaration.js';
import type { LoadContext } from '../core/context.js';
import type { ElementModel, RouteModel } from '../core/model.js';
import type { Node } from '../core/nodes.js';
import type { Diagnostic } from '../core/problems.js';
import { fileAndLine, SourceFile } from '../core/source.js';
import { Placeholders } from '../dsl/placeholders.js';
import type { Properties } from '../dsl/properties.js';
import { readDocument } from '../dsl/read-document.js';
import { readRoute } from '../dsl/read-route.js';
import { withLocalBeans } from './beans/local-beans.js';
import { beansOf } from './beans/registry.js';
import {
  type CompiledRoute,
  compileRoute,
  isWanted,
  type PolicyFactory,
  routeScope,
} from './compile-route.js';
import type { Host } from './host.js';
import { Load } from './load.js';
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
    const { load, gathered } = this.frame;
    const placeholders = await withLocalBeans(this, parameters, localBeans);
    const reader = load.reader(placeholders);
    await reader.prepare(node);
    const route = readRoute(reader, node, node.at);
    gathered.routes.push(route);
    gathered.parameters.set(route, placeholders);
    return route;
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

  const from = { kind: 'endpoint', uri: '', parameters: [], at, faulty: false } as const;
  const outside: RouteModel = {
    kind: 'route',
    options: {},
    from,
    variableReceive: undefined,
    steps: [],
    at,
  };

  await prepareUserCode(top, userCode, (own) => routeScope(load, own, outside, ''));
  await readFiles(top, files);
  await runElements(top, 'declare');
  await beansOf(top).makeAll(top);
  await runElements(top, 'addRoutes');
  for (const feature of host.registry.features) await top.guarded(() => feature(top));
  const routes = await compileRoutes(top);
  await load.finish();

  const diagnostics = await load.problems.list();
  const valid = diagnostics.every(({ severity }) => severity !== 'error');
  return { diagnostics, valid, routes, load, scope: routeScope(load, placeholders, outside, '') };
}

async function readFiles(top: LoadScope, files: readonly SourceFile[]): Promise<void> {
  const { gathered } = top.frame;
  for (const document of await parseRouteFiles(files, top)) {
    for (const model of await readDocument(top.reader(), document)) {
      if (model.kind === 'route') gathered.routes.push(model);
      else gathered.elements.push(model);
    }
  }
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
  // The list may grow meanwhile: a Kamelet adds its route when it is first used.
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
