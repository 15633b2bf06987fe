import type * as z from 'zod';
import { attempt, type Awaitable } from '../core/awaitable.js';
import type { Service } from '../core/consumer.js';
import type { ApplicationControl, Bean, Context, Resource } from '../core/context.js';
import type { Setting } from '../core/definitions.js';
import type { FunctionDefinition } from '../core/functions.js';
import type { Log } from '../core/log.js';
import { type Node, nodeOf } from '../core/nodes.js';
import { AlreadyReported, type DiagnosticCode, LoadError, type Where } from '../core/problems.js';
import { narrow, placeOf, type Position, SourceFile } from '../core/source.js';
import { describeField } from '../dsl/fields.js';
import { Placeholders } from '../dsl/placeholders.js';
import type { Properties } from '../dsl/properties.js';
import { readOptions, readValue } from '../dsl/read-options.js';
import type { Reader } from '../dsl/reader.js';
import type { Waiter } from './beans/bean-scope.js';
import { beansOf } from './beans/registry.js';
import type { Load } from './load.js';
import { importPackage } from './packages.js';
import { candidatePaths, readResource } from './resources.js';

/** What is being compiled, and in which surroundings. */
export interface Frame {
  readonly load: Load;
  readonly placeholders: Placeholders;
  readonly at: Position;
  readonly options: object;
  /** The option that a bare offset refers to: an expression's text. */
  readonly textOption?: string | undefined;
  /** Under a `from`: whatever it read from outside its URI. It carries over a reload only if that is unchanged. */
  readonly inputs?: string[] | undefined;
  /** The load in which a template's text is being compiled: its author's, even if a message named it. */
  readonly templateIn?: Load | undefined;
  /** The bean that is being made. */
  readonly bean?: Waiter | undefined;
}

/** The Context that definitions see. Immutable, so it stays right across an await. */
export class Scope<F extends Frame = Frame> implements Context {
  constructor(readonly frame: F) {}

  get at(): Position {
    return this.frame.at;
  }

  get log(): Log {
    return this.frame.load.host.log;
  }

  get application(): ApplicationControl {
    return this.frame.load.host;
  }

  get checkOnly(): boolean {
    return this.frame.load.checkOnly;
  }

  property(name: string): string | undefined {
    const written = this.frame.placeholders.lookUp(name);
    return this.noted(written && this.frame.placeholders.resolve(written, () => undefined));
  }

  propertiesUnder(prefix: string): ReadonlyMap<string, string> {
    const found = this.frame.placeholders.properties.under(prefix);
    const resolved = [...found].map(
      ([name, value]) => [name, this.resolved(prefix + name, value)] as const,
    );
    this.noted(resolved.join());
    return new Map(resolved);
  }

  setting<T>({ key, schema }: Setting<T>): T {
    const field = describeField(schema);
    const written = this.noted(
      this.local(`setting ${key}`, () => this.frame.placeholders.properties.setting(key)),
    );
    if (written === undefined) return field.defaultValue as T;
    const node = nodeOf(written, settingPosition(key, written));
    return (readValue(this.reader(), field, node, key, { name: key }) ?? field.defaultValue) as T;
  }

  error(code: DiagnosticCode, message: string, where?: Where): void {
    this.frame.load.problems.error(code, message, this.locate(where));
  }

  warn(code: DiagnosticCode, message: string, where?: Where): void {
    this.frame.load.problems.warn(code, message, this.locate(where));
  }

  resource(location: string, where: Where = {}): Resource {
    const { load, at } = this.frame;
    const candidates = candidatePaths(location, load.host.folder, at.file.path);
    for (const candidate of candidates) load.resourcePaths.add(candidate);
    const resource = readResource(location, candidates, where);
    this.frame.inputs?.push(resource.bytes.toString('latin1'));
    return resource;
  }

  bean(
    reference: string,
    where: Where = {},
    properties?: Readonly<Record<string, string>>,
  ): Promise<Bean> {
    return beansOf(this).resolve(reference, where, this, properties);
  }

  defines(kind: 'steps' | 'components' | 'languages' | 'formats', name: string): boolean {
    return this.frame.load.host.registry.has(kind, name);
  }

  async pluginFunctions(): Promise<FunctionDefinition[]> {
    const { registry } = this.frame.load.host;
    const loading = registry.names('functions').map((name) => registry.load('functions', name));
    return (await Promise.all(loading)).filter((definition) => definition !== undefined);
  }

  hasBean(name: string): boolean {
    return beansOf(this).has(name, this);
  }

  onlyBean(className: string): Promise<Bean | undefined> {
    return beansOf(this).only(className, this);
  }

  /** A scope in the same load, outside any route. */
  plain(changes: Partial<Frame>): Scope {
    const { load, placeholders, at, options } = this.frame;
    return new Scope({ load, placeholders, at, options, ...changes });
  }

  package<Module>(specifier: string): Promise<Module> {
    return importPackage(specifier, this) as Promise<Module>;
  }

  async read<S extends z.ZodObject>(
    schema: S,
    node: Node,
    subject: string,
  ): Promise<z.output<S> | undefined> {
    const reader = this.reader();
    await reader.prepare(node);
    const { value, faulty } = reader.collect(() =>
      readOptions(reader, schema, node, { name: subject, section: 'models' }, node.at),
    );
    return faulty ? undefined : (value as z.output<S>);
  }

  local<T>(key: string, create: () => T): T {
    const { locals } = this.frame.load;
    if (!locals.has(key)) locals.set(key, create());
    return locals.get(key) as T;
  }

  shared<T extends object>(key: string, create: () => T & Service): T {
    return this.frame.load.lifetime.shared(key, create);
  }

  own(service: Service): void {
    this.frame.load.lifetime.own(service);
  }

  afterCompile(check: () => Awaitable<void>): void {
    this.frame.load.afterCompile.push(() => void this.guarded(check));
  }

  reader(): Reader {
    return this.frame.load.reader(this.frame.placeholders);
  }

  /** Runs a definition's code and reports what it refuses. The load waits for it. */
  guarded<T>(compile: () => Awaitable<T>): Awaitable<T | undefined> {
    const { load } = this.frame;
    const result = attempt<T | undefined>(compile, (error) => {
      load.incomplete = true;
      if (error instanceof AlreadyReported) return undefined;
      const refusal =
        error instanceof LoadError ? error : new LoadError('invalid-value', messageOf(error));
      load.problems.report(
        refusal.severity,
        refusal.code,
        refusal.message,
        this.locate(refusal.where),
      );
      return undefined;
    });
    load.waitFor(result);
    return result;
  }

  locate(where: Where = {}): Position {
    if (where.at) return where.at;
    const owner = where.in ?? this.frame.options;
    const option = where.option ?? (where.in ? undefined : this.frame.textOption);
    const at = (option === undefined && !where.in ? undefined : placeOf(owner, option)) ?? this.at;
    const text: unknown = option === undefined ? undefined : Reflect.get(owner, option);
    return typeof text === 'string' && where.offset !== undefined
      ? narrow(at, text, where.offset, where.length)
      : at;
  }

  private resolved(name: string, value: string): string {
    return this.reader().text({ kind: 'scalar', value, at: settingPosition(name, value) });
  }

  private noted(value: string | undefined): string | undefined {
    this.frame.inputs?.push(value ?? '');
    return value;
  }
}

/** A scope outside any route file, in which to read settings. */
export function settingsScope(load: Load, properties: Properties): Scope {
  const at = { file: new SourceFile('properties', ''), offset: 0, length: 0 };
  return new Scope({ load, placeholders: new Placeholders(properties), at, options: {} });
}

function settingPosition(key: string, value: string): Position {
  return {
    file: new SourceFile('properties', `${key}=${value}`),
    offset: key.length + 1,
    length: value.length,
  };
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
