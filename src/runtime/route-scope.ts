import { relative } from 'node:path';
import { andThen, type Awaitable } from '../core/awaitable.js';
import type { Consumer, Poller } from '../core/consumer.js';
import type {
  DynamicEndpoints,
  EndpointContext,
  Resource,
  RouteContext,
  RoutePolicy,
} from '../core/context.js';
import { toText } from '../core/convert.js';
import type { FormatDirection } from '../core/definitions.js';
import type { Exchange } from '../core/exchange.js';
import type {
  ElementModel,
  EndpointModel,
  ExpressionModel,
  FormatModel,
  Options,
  Part,
  RouteModel,
  StepModel,
} from '../core/model.js';
import { type Node, nodeOf } from '../core/nodes.js';
import { LoadError, type Where } from '../core/problems.js';
import {
  chain,
  type CompiledStep,
  type Expression,
  type Predicate,
  type Processor,
  withValue,
} from '../core/processor.js';
import { SourceFile } from '../core/source.js';
import { standInsOf } from '../core/stand-ins.js';
import type { RouteInfo, StepInfo } from '../core/trail.js';
import { checkFixedParts } from './computed-endpoints.js';
import { runExchange } from './dispatch.js';
import { dynamicEndpoints } from './dynamic-endpoints.js';
import { checkEndpoint, type EndpointDetails, type EndpointRole, unusableAs } from './endpoints.js';
import { compileExpression } from './expressions.js';
import { readModels, readTemplated } from './reading.js';
import { parseRouteFiles } from './route-files.js';
import { type Frame, Scope } from './scope.js';

export interface RouteFrame extends Frame {
  readonly info: RouteInfo;
  readonly model: RouteModel;
  readonly enterRoute: Processor;
  /** Innermost first. */
  readonly policies: readonly RoutePolicy[];
  readonly step: StepInfo | undefined;
  readonly ancestors: readonly StepModel[];
  readonly rest: readonly StepModel[];
}

type Closure = (first: never, second: never) => unknown;

const TO_ENDPOINT = 'CamelToEndpoint';

function notCompiled(): never {
  throw new Error('This part of the route did not compile.');
}

/** Turns the parts of one route into closures. */
export class RouteScope extends Scope<RouteFrame> implements RouteContext {
  get info(): RouteInfo {
    return this.frame.info;
  }

  get model(): RouteModel {
    return this.frame.model;
  }

  get step(): StepInfo | undefined {
    return this.frame.step;
  }

  get ancestors(): readonly StepModel[] {
    return this.frame.ancestors;
  }

  get rest(): readonly StepModel[] {
    return this.frame.rest;
  }

  with(changes: Partial<RouteFrame>): RouteScope {
    return new RouteScope({ ...this.frame, textOption: undefined, ...changes });
  }

  without(excluded: (policy: RoutePolicy) => boolean): RouteScope {
    return this.with({ policies: this.frame.policies.filter((policy) => !excluded(policy)) });
  }

  pipeline(steps: readonly StepModel[]): Processor {
    const { registry } = this.frame.load.host;
    const enabled = steps.filter(({ disabled }) => !disabled);
    const taker = enabled.findIndex(({ name }) => registry.loaded('steps', name)?.takesRest);
    const rest = taker < 0 ? [] : enabled.splice(taker + 1);
    return chain(enabled.map((step, index) => this.compileStep(step, index === taker ? rest : [])));
  }

  async canonicalUri(endpoint: EndpointModel): Promise<string | undefined> {
    const here = this.with({ at: endpoint.at, options: endpoint });
    return (await here.guarded(() => checkEndpoint(here, endpoint)))?.uri;
  }

  async embed(
    node: Node,
    parameters: ReadonlyMap<string, string | null>,
    localBeans: readonly Node[],
  ): Promise<RouteScope> {
    const { load } = this.frame;
    const { model, placeholders } = await readTemplated(this, node, parameters, localBeans);
    // Ids name stored state, so two uses of one template must not share them.
    const nodePrefixId = `${load.nextId(`${this.step?.id ?? this.info.id}-`)}-`;
    return this.with({
      placeholders,
      templateIn: load,
      model: { ...model, options: { ...model.options, nodePrefixId } },
    });
  }

  async elementsOf({ path, text }: Resource): Promise<ElementModel[]> {
    const file = new SourceFile(relative(this.application.folder, path), text, path);
    return (await readModels(this, await parseRouteFiles([file], this))).filter(
      (model) => model.kind === 'element',
    );
  }

  expression(model: ExpressionModel): Expression {
    return this.compilePart(model, (scope) => compileExpression(scope, model, 'value'));
  }

  predicate(model: ExpressionModel): Predicate {
    return this.compilePart(model, (scope) =>
      compileExpression(scope, model, 'predicate'),
    ) as Predicate;
  }

  async predicateNow(model: ExpressionModel): Promise<Predicate | undefined> {
    this.frame.load.compiled.add(model);
    if (model.faulty) return undefined;
    const scope = this.with({ at: model.at, options: model.options });
    return (await scope.guarded(() => compileExpression(scope, model, 'predicate'))) as Predicate;
  }

  text(model: ExpressionModel): Expression<string | null> {
    return withValue(this.expression(model), (exchange, value) => toText(value, exchange));
  }

  async inline(language: string, options: Options, where?: Where): Promise<ExpressionModel> {
    const at = this.locate(where);
    const reader = this.reader();
    await reader.vocabulary.load('languages', language);
    const model = reader.nested.language(
      reader,
      { key: language, at, value: nodeOf(options, at, true) },
      'value',
    );
    return (
      model ?? {
        kind: 'expression',
        name: language,
        options,
        at,
        parts: [],
        faulty: true,
        role: 'value',
      }
    );
  }

  format(model: FormatModel, direction: FormatDirection): Processor {
    const definition = this.frame.load.host.registry.loaded('formats', model.name);
    return this.compilePart(
      model,
      (scope) => definition?.[direction](model.options, scope) ?? notCompiled,
    );
  }

  producer(endpoint: EndpointModel | string): Processor {
    return this.deferred(this.compileEndpoint(endpoint, 'producer'));
  }

  poller(endpoint: EndpointModel | string): Poller {
    return this.deferred(this.compileEndpoint(endpoint, 'poller'));
  }

  async consumer(endpoint: EndpointModel | string): Promise<Consumer> {
    return (
      (await this.compileEndpoint(endpoint, 'consumer')) ?? {
        start: notCompiled,
        stop: notCompiled,
      }
    );
  }

  checkComputedEndpoint(endpoint: EndpointModel, role: 'producer' | 'poller', mark: string): void {
    void this.guarded(() => checkFixedParts(this, endpoint, role, mark));
  }

  dynamicProducers(cacheSize?: number): DynamicEndpoints<Processor> {
    return dynamicEndpoints(this, cacheSize, (load, model) =>
      this.with({ load }).compileEndpoint(model, 'producer'),
    );
  }

  dynamicPollers(cacheSize?: number): DynamicEndpoints<Poller> {
    return dynamicEndpoints(this, cacheSize, (load, model) =>
      this.with({ load }).compileEndpoint(model, 'poller'),
    );
  }

  runDetached(exchange: Exchange, processor: Processor): Awaitable<void> {
    return runExchange(this.frame.load, exchange, processor);
  }

  private compileStep(model: StepModel, rest: readonly StepModel[]): CompiledStep {
    const { load, info: route, policies, ancestors } = this.frame;
    const id = (this.model.options.nodePrefixId ?? '') + (model.id ?? load.nextId(model.name));
    const info: StepInfo = { id, name: model.name, route, at: model.at };
    const scope = this.with({
      step: info,
      ancestors: [...ancestors, model],
      // The steps of a source Kamelet are no part of its consumer.
      inputs: undefined,
      rest,
      at: model.at,
      options: model.options,
    });
    const definition = load.host.registry.loaded('steps', model.name);
    const compiled = scope.compilePart(
      model,
      (inner) => definition?.compile(model.options, inner) ?? notCompiled,
    );
    const wrap = (inner: Processor, policy: RoutePolicy): Processor =>
      policy.wrapStep?.(inner, model, scope) ?? inner;
    return { info, processor: model.faulty ? compiled : policies.reduce(wrap, compiled) };
  }

  private compilePart<F extends Closure>(
    model: Exclude<Part, EndpointModel>,
    compile: (scope: RouteScope) => Awaitable<F>,
  ): F {
    const { load } = this.frame;
    load.compiled.add(model);
    const scope = this.with({ at: model.at, options: model.options });
    const compiled = andThen(
      model.faulty ? undefined : scope.guarded(() => compile(scope)),
      (closure) => {
        if (!closure) scope.checkRemaining(model.parts);
        return closure;
      },
    );
    return this.deferred(compiled);
  }

  /** Finds the faults within a step that has one of its own. */
  checkRemaining(parts: readonly Part[]): void {
    for (const part of parts) {
      if (this.frame.load.compiled.has(part)) continue;
      if (part.kind === 'step') this.pipeline([part]);
      if (part.kind === 'expression' && part.role === 'value') this.expression(part);
      if (part.kind === 'expression' && part.role === 'predicate') this.predicate(part);
      if (part.kind === 'endpoint' && !part.uri.includes('${'))
        void this.guarded(() => checkEndpoint(this, part));
    }
  }

  /** A closure to use at once, also where its compilation still waits for an import. */
  private deferred<F extends Closure>(compiled: Awaitable<F | undefined>): F {
    if (!(compiled instanceof Promise)) return compiled ?? (notCompiled as Closure as F);
    let target: Closure = notCompiled;
    this.frame.load.waitFor(compiled.then((closure) => (target = closure ?? notCompiled)));
    return ((first, second) => target(first, second)) as F;
  }

  private compileEndpoint<Role extends keyof EndpointRole>(
    endpoint: EndpointModel | string,
    role: Role,
  ): Awaitable<EndpointRole[Role] | undefined> {
    const model: EndpointModel =
      typeof endpoint === 'string'
        ? { kind: 'endpoint', uri: endpoint, parameters: [], at: this.at, faulty: false }
        : endpoint;
    const here = this.with({ at: model.at, options: model });
    return here.guarded(() =>
      andThen(checkEndpoint(here, model), (checked) => {
        if (!checked) return undefined;
        const { component, options, faulty } = checked;
        if (!component[role]) throw new LoadError('invalid-uri', unusableAs(component.name, role));
        if (faulty) return undefined;
        this.frame.inputs?.push(checked.uri);
        const scope = new EndpointScope({ ...here.frame, options }, checked);
        const maker = standInsOf(this).replace?.(component, scope) ?? component;
        return scope.guarded(() =>
          andThen<unknown, EndpointRole[Role]>(
            maker[role]?.(options, scope),
            (made) => scope.wrap(role, made) as EndpointRole[Role],
          ),
        );
      }),
    );
  }
}

class EndpointScope extends RouteScope implements EndpointContext {
  readonly scheme: string;
  readonly uri: string;
  readonly extraParameters: EndpointDetails['extraParameters'];
  readonly dynamic: boolean;
  readonly enterRoute: Processor;

  constructor(frame: RouteFrame, { scheme, uri, extraParameters }: EndpointDetails) {
    super(frame);
    this.scheme = scheme;
    this.uri = uri;
    this.extraParameters = extraParameters;
    this.dynamic = frame.load.parent !== undefined;
    this.enterRoute = frame.enterRoute;
  }

  wrap(role: keyof EndpointRole, made: unknown): unknown {
    if (role === 'consumer') return made;
    return role === 'producer'
      ? this.wrapProducer(made as Processor)
      : this.wrapPoller(made as Poller);
  }

  private wrapPoller(poller: Poller): Poller {
    const { uri } = this;
    return (timeout, trigger) => {
      trigger.properties.set(TO_ENDPOINT, uri);
      return poller(timeout, trigger);
    };
  }

  private wrapProducer(producer: Processor): Processor {
    const { uri } = this;
    const send = this.frame.policies.reduce(
      (inner, policy) => policy.wrapProducer?.(inner, this) ?? inner,
      producer,
    );
    return (exchange) => {
      exchange.properties.setByKey(TO_ENDPOINT, TO_ENDPOINT, uri);
      return send(exchange);
    };
  }
}
