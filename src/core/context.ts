import type * as z from 'zod';
import type { Awaitable } from './awaitable.js';
import type { BeanDeclaration } from './bean-declaration.js';
import type { Poller, Consumer, Service } from './consumer.js';
import type { FormatDirection, Setting } from './definitions.js';
import type { Exchange } from './exchange.js';
import type { FunctionDefinition } from './functions.js';
import type { Log } from './log.js';
import type {
  ElementModel,
  EndpointModel,
  ExpressionModel,
  FormatModel,
  Options,
  RouteModel,
  StepModel,
} from './model.js';
import type { NamedValues } from './named-values.js';
import type { Node } from './nodes.js';
import type { Outline } from './outline.js';
import type { DiagnosticCode, Where } from './problems.js';
import type { Expression, Predicate, Processor } from './processor.js';
import type { Position } from './source.js';
import type { RouteInfo, StepInfo } from './trail.js';

export interface Resource {
  /** Absolute. */
  readonly path: string;
  readonly bytes: Buffer;
  /** Decoded as a route file is. */
  readonly text: string;
}

export interface Bean {
  /** The Java class name that the route gave, or the export's name. */
  readonly className: string;
  /** Differs between beans, and stays the same over a reload unless the bean changed: a key for `shared`. */
  readonly identity: string;
  /** The user's own code, which `validate` never runs: its `value` exists only once routes start. */
  readonly isUserCode: boolean;
  readonly value: unknown;
  /** What the source of the user's code shows of it. */
  readonly outline?: Outline | undefined;
  /** Its `initMethod` and `destroyMethod`, which no message calls unasked. */
  readonly lifeCycleMethods?: readonly string[];
  /** Another object like `value`, for a class that a route names in place. */
  readonly newInstance?: (() => Promise<unknown>) | undefined;
}

/** The running application, as far as routes may touch it. */
export interface ApplicationControl {
  /** The `camel.main.name`. */
  readonly name: string;
  /** The folder that relative paths start from. */
  readonly folder: string;
  /** Under `camelts test`: no port is opened, and all state stays in memory. */
  readonly underTest: boolean;
  readonly globalVariables: NamedValues;
  /** Aborts when shutdown begins, to cut long waits short. */
  readonly stopping: AbortSignal;
  readonly inFlight: number;
  routes(): readonly RouteInfo[];
  startRoute(id: string): Promise<void>;
  stopRoute(id: string): Promise<void>;
}

/** What any definition may ask of the loader. Each knows the place that is being compiled. */
export interface Context {
  readonly at: Position;
  readonly log: Log;
  readonly application: ApplicationControl;
  /** True under `validate`: nothing will start, and nothing may be installed. */
  readonly checkOnly: boolean;

  /** A property's value, from flags, the environment or files. */
  property(name: string): string | undefined;
  /** The properties whose names start with `prefix`, without it. */
  propertiesUnder(prefix: string): ReadonlyMap<string, string>;
  setting<T>(setting: Setting<T>): T;

  /** Reports a fault and goes on, where throwing a LoadError would hide the next one. */
  error(code: DiagnosticCode, message: string, where?: Where): void;
  warn(code: DiagnosticCode, message: string, where?: Where): void;

  /** A file that a route names (`file:`, `classpath:` or bare). A save of it reloads the routes. */
  resource(location: string, where?: Where): Resource;
  /**
   * A bean, by `name`, `#name`, `#bean:name`, `#class:com.acme.Type` or `#type:com.acme.Type`.
   * `properties` are set on the new object that `#class:` makes.
   */
  bean(
    reference: string,
    where?: Where,
    properties?: Readonly<Record<string, string>>,
  ): Promise<Bean>;
  /** Whether a bean of this name is declared, or a module exports it. */
  hasBean(name: string): boolean;
  /** For autowiring: the declared bean of a class or interface, if there is exactly one. */
  onlyBean(className: string): Promise<Bean | undefined>;
  /** Whether camelts or a plugin has a definition of this name. */
  defines(kind: 'steps' | 'components' | 'languages' | 'formats', name: string): boolean;
  /** The formula functions that plugins add. */
  pluginFunctions(): Promise<FunctionDefinition[]>;
  /** An optional package, installed on first use: `package<typeof import('pg')>('pg')`. */
  package<Module>(specifier: string): Promise<Module>;
  /** Checks nodes against a schema. Undefined if they hold a fault, which is then reported. */
  read<S extends z.ZodObject>(
    schema: S,
    node: Node,
    subject: string,
  ): Promise<z.output<S> | undefined>;

  /** One value a key for this set of routes; a reload makes a new one. */
  local<T>(key: string, create: () => T): T;
  /** One service a key for the application. It carries over reloads for as long as a route asks for it. */
  shared<T extends object>(key: string, create: () => T & Service): T;
  /** A service that lives as long as this set of routes, and its last exchange. */
  own(service: Service): void;
  /** For checks that need every route to have compiled. */
  afterCompile(check: () => Awaitable<void>): void;
}

/** Hooks around the parts of one route: error handlers, intercepts, tracing, metrics, stubs. */
export interface RoutePolicy {
  /** Lower is nearer to the wrapped part. The default is 0. */
  readonly order?: number;
  /** It is the route's error handler, which a Kamelet may do without. */
  readonly handlesErrors?: boolean;
  /** It is for the steps written in the route, not those of its Kamelets, handlers and completions. */
  readonly watchesOwnSteps?: boolean;
  wrapRoute?(processor: Processor, route: RouteContext): Processor;
  wrapStep?(processor: Processor, step: StepModel, route: RouteContext): Processor;
  wrapConsumer?(consumer: Consumer): Consumer;
  wrapProducer?(processor: Processor, endpoint: EndpointContext): Processor;
  /** Takes a failure that the consumer met before the route's first step. */
  recover?(exchange: Exchange, error: Error): Awaitable<void>;
}

/** Resolves URIs that come from messages. Their text is never read as a placeholder or expression. */
export type DynamicEndpoints<T> = (
  uri: string,
  parameters?: Readonly<Record<string, string>>,
) => Awaitable<T>;

/** What a step, language or format may ask while its route compiles. */
export interface RouteContext extends Context {
  readonly info: RouteInfo;
  readonly model: RouteModel;
  /** The step being compiled; absent for the route's `from`. */
  readonly step: StepInfo | undefined;
  /** The steps around the one being compiled, outermost first, ending with itself. */
  readonly ancestors: readonly StepModel[];
  /** For a step that `takesRest`: the steps after it. */
  readonly rest: readonly StepModel[];

  pipeline(steps: readonly StepModel[]): Processor;
  expression(model: ExpressionModel): Expression;
  predicate(model: ExpressionModel): Predicate;
  /** A predicate to evaluate during the load. Undefined if it has a fault, which is then reported. */
  predicateNow(model: ExpressionModel): Promise<Predicate | undefined>;
  /** The value as text; null stays null. */
  text(model: ExpressionModel): Expression<string | null>;
  /** An expression made by code: `inline('jsonpath', {expression: '$.id'})`. */
  inline(language: string, options: Options, where?: Where): Promise<ExpressionModel>;
  format(model: FormatModel, direction: FormatDirection): Processor;

  producer(endpoint: EndpointModel | string): Processor;
  poller(endpoint: EndpointModel | string): Poller;
  /** Another endpoint's consumer, for components that wrap one. */
  consumer(endpoint: EndpointModel | string): Promise<Consumer>;
  /** Checks the fixed parts of an endpoint in which `mark` stands for what a message will supply. */
  checkComputedEndpoint(endpoint: EndpointModel, role: 'producer' | 'poller', mark: string): void;
  dynamicProducers(cacheSize?: number): DynamicEndpoints<Processor>;
  dynamicPollers(cacheSize?: number): DynamicEndpoints<Poller>;

  /** The same context without these policies, for steps that they must not wrap. */
  without(excluded: (policy: RoutePolicy) => boolean): RouteContext;
  /**
   * Reads nodes as a route whose steps will run as a part of this one, as a Kamelet's do. That route
   * is the `model` of the result. The other arguments are those of `addRoute`.
   */
  embed(
    node: Node,
    parameters: ReadonlyMap<string, string | null>,
    localBeans: readonly Node[],
  ): Promise<RouteContext>;
  /** `scheme://path?options`, however it was written. Undefined after a fault. It may hold secrets. */
  canonicalUri(endpoint: EndpointModel): Promise<string | undefined>;
  /** The elements of a route file that was not given, but is named, as a Kamelet's is. */
  elementsOf(resource: Resource): Promise<ElementModel[]>;
  /** Runs a detached exchange to completion. Shutdown waits for it, and a failure is logged. Never throws. */
  runDetached(exchange: Exchange, processor: Processor): Awaitable<void>;
}

export interface EndpointContext extends RouteContext {
  /** As written, so a component with several names knows which was used. */
  readonly scheme: string;
  /** With its parameters. It may hold secrets. */
  readonly uri: string;
  /** For a lenient component: what it does not declare, decoded, in order. */
  readonly extraParameters: readonly (readonly [name: string, value: string])[];
  /** The URI came from a message. */
  readonly dynamic: boolean;
  /** Runs this route on an exchange that is already under way, as `direct:` does. */
  readonly enterRoute: Processor;
}

/** What top-level elements and features may ask, before routes compile. */
export interface LoadContext extends Context {
  readonly routes: readonly RouteModel[];
  readonly elements: readonly ElementModel[];
  /**
   * Reads nodes as a route and adds it. `parameters` are properties for this route alone, which
   * beat all others; a null one is an optional parameter that was left out.
   * `localBeans` are bean declarations for this route alone. It finds each by its name, and
   * `{{name}}` gives a name under which other routes find it too.
   */
  addRoute(
    node: Node,
    parameters?: ReadonlyMap<string, string | null>,
    localBeans?: readonly Node[],
  ): Promise<RouteModel | undefined>;
  /** Adds a bean to the registry. */
  declareBean(declaration: BeanDeclaration): void;
  /** Under `validate`, compiles what no route uses, and reports its faults other than `unresolved`. */
  checkUnused(compile: (route: RouteContext) => Awaitable<void>): Promise<void>;
  /** Asked once for each route, before its steps compile. */
  addPolicy(
    policyFor: (route: RouteContext) => Awaitable<RoutePolicy | RoutePolicy[] | undefined>,
  ): void;
}
