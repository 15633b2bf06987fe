import type * as z from 'zod';
import type { Awaitable } from './awaitable.js';
import type { Consumer, Poller } from './consumer.js';
import type { Context, EndpointContext, LoadContext, RouteContext } from './context.js';
import type { Expression, Predicate, Processor } from './processor.js';

/*
 * A feature is one value: its options, its words and its behaviour.
 * Compiling opens no socket and runs none of the user's code, since `validate` does it too.
 * It may be async, to load a package or a bean, and refuses bad options by throwing a LoadError.
 */

export interface Definition<Schema extends z.ZodObject = z.ZodObject> {
  readonly name: string;
  readonly summary: string;
  readonly options: Schema;
  /** YAML for the reference page, which a test validates: a list of steps, or of routes. */
  readonly example?: string;
}

export interface StepDefinition<
  Schema extends z.ZodObject = z.ZodObject,
> extends Definition<Schema> {
  /** The steps after it are its own to compile and run, as with `saga`. They are in `route.rest`. */
  readonly takesRest?: boolean;
  compile(options: z.output<Schema>, route: RouteContext): Awaitable<Processor>;
}

export interface ComponentDefinition<
  Schema extends z.ZodObject = z.ZodObject,
> extends Definition<Schema> {
  /** The options that the URI's path holds, with the marks between them: `host:port/directoryName`. */
  readonly path: string;
  /** It talks to another system, so tests stub it. */
  readonly remote?: boolean;
  /** Options that it does not declare go to `endpoint.extraParameters`, as an HTTP query does. */
  readonly lenient?: boolean;
  producer?(options: z.output<Schema>, endpoint: EndpointContext): Awaitable<Processor>;
  consumer?(options: z.output<Schema>, endpoint: EndpointContext): Awaitable<Consumer>;
  /** For `poll` and `pollEnrich`. */
  poller?(options: z.output<Schema>, endpoint: EndpointContext): Awaitable<Poller>;
}

/**
 * The reader adds `id`, `trim` and `resultType` to every language, and loads an `expression` that
 * starts with `resource:`. The compiler converts the result, unless the language declares `resultType`.
 */
export interface LanguageDefinition<
  Schema extends z.ZodObject = z.ZodObject,
> extends Definition<Schema> {
  compile(options: z.output<Schema>, route: RouteContext): Awaitable<Expression>;
  /** Only where a predicate is more than the truth of the value. */
  compilePredicate?(options: z.output<Schema>, route: RouteContext): Awaitable<Predicate>;
}

export type FormatDirection = 'marshal' | 'unmarshal';

export interface FormatDefinition<
  Schema extends z.ZodObject = z.ZodObject,
> extends Definition<Schema> {
  marshal(options: z.output<Schema>, route: RouteContext): Awaitable<Processor>;
  unmarshal(options: z.output<Schema>, route: RouteContext): Awaitable<Processor>;
}

/** Something at the top of a file, such as `beans`, `onException` or `rest`. */
export interface ElementDefinition<
  Schema extends z.ZodObject = z.ZodObject,
> extends Definition<Schema> {
  /** Runs for the elements of all files, before any `addRoutes`. */
  declare?(options: z.output<Schema>, load: LoadContext): Awaitable<void>;
  addRoutes?(options: z.output<Schema>, load: LoadContext): Awaitable<void>;
}

/** A Java class that camelts provides itself. `name` is the class; `options` are its properties. */
export interface BeanTypeDefinition<
  Schema extends z.ZodObject = z.ZodObject,
> extends Definition<Schema> {
  /** Its interfaces and superclasses, by which `#type:` and `onlyBean` find it: `javax.sql.DataSource`. */
  readonly implements?: readonly string[];
  /** Static methods that do what its constructor does. */
  readonly factoryMethods?: readonly string[];
  /** The options that constructor arguments fill, in their order. */
  readonly constructorOptions?: readonly string[];
  /**
   * Runs once a bean at each load, and may be async. Another bean comes as its reference, for
   * `context.bean`. State and connections belong in `context.shared(identity, ...)`, so that they
   * carry over a reload together with the consumers that use them.
   */
  create(options: z.output<Schema>, context: Context, identity: string): unknown;
}

/** A property that steers camelts itself, such as a limit. Its schema holds the default. */
export interface Setting<T = unknown> {
  readonly key: string;
  readonly summary: string;
  readonly schema: z.ZodType<T>;
}

export const defineStep = <S extends z.ZodObject>(step: StepDefinition<S>): StepDefinition<S> =>
  step;

export const defineComponent = <S extends z.ZodObject>(
  component: ComponentDefinition<S>,
): ComponentDefinition<S> => component;

export const defineLanguage = <S extends z.ZodObject>(
  language: LanguageDefinition<S>,
): LanguageDefinition<S> => language;

export const defineFormat = <S extends z.ZodObject>(
  format: FormatDefinition<S>,
): FormatDefinition<S> => format;

export const defineElement = <S extends z.ZodObject>(
  element: ElementDefinition<S>,
): ElementDefinition<S> => element;

export const defineBeanType = <S extends z.ZodObject>(
  type: BeanTypeDefinition<S>,
): BeanTypeDefinition<S> => type;

export const defineSetting = <T>(setting: Setting<T>): Setting<T> => setting;
