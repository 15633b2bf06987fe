import path from 'node:path';
import type { Bean } from '../core/context.js';
import { SourceFile } from '../core/source.js';
import { StreamBody } from '../core/stream-body.js';
import { Properties } from '../dsl/properties.js';
import { createLog, type LogOptions, type RunLog } from '../logging/log.js';
import { loadProject, nothingToLoad } from '../project/load-project.js';
import { type PlainDiagnostic, plainDiagnostic } from '../project/plain-diagnostic.js';
import { type Project, readProject } from '../project/project.js';
import { Application } from '../runtime/application.js';
import type { RouteSet } from '../runtime/loader.js';
import { behindBoundary } from '../support/beans/boundary.js';
import { UserExchange } from '../support/beans/user-exchange.js';
import { tableOf } from './definitions.js';
import { createExchange } from './extension-api.js';

export interface RoutesOptions {
  /** Route files, folders, modules and properties files, as `camelts run` takes them. */
  readonly files?: readonly string[];
  /** Routes as YAML or XML text, beside `files` or without them. */
  readonly text?: string;
  /** Where relative paths start. The default is the working folder. */
  readonly folder?: string;
  /** They beat the environment and properties files. */
  readonly properties?: Readonly<Record<string, string | number | boolean>>;
  /** Objects and functions that routes call by these names. */
  readonly beans?: Readonly<Record<string, unknown>>;
  /** What `defineStep` and the like give, or the paths of modules that export such. */
  readonly plugins?: readonly (string | { readonly name: string })[];
  readonly log?: Pick<LogOptions, 'level' | 'json' | 'destination'>;
}

export type Diagnostic = PlainDiagnostic;

/** Routes that have loaded. They start once, and stop once. */
export interface Routes {
  readonly warnings: readonly Diagnostic[];
  start(): Promise<void>;
  /** Sends a message to an endpoint and gives it when it has ended. Throws the failure that ended it. */
  send(
    uri: string,
    body?: unknown,
    headers?: Readonly<Record<string, unknown>>,
  ): Promise<UserExchange>;
  /** Waits for messages under way. False if `camel.main.shutdownTimeout` passed first. */
  stop(): Promise<boolean>;
}

export class InvalidRoutesError extends Error {
  override readonly name = 'InvalidRoutesError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(
      diagnostics
        .filter(({ severity }) => severity === 'error')
        .map(
          ({ file, line, column, code, message }) =>
            `${file}:${line}:${column} ${code}: ${message}`,
        )
        .join('\n'),
    );
  }
}

/** Checks routes as `camelts validate` does. Nothing starts, and no bean's code runs. */
export async function validateRoutes(
  options: RoutesOptions,
): Promise<{ valid: boolean; diagnostics: Diagnostic[] }> {
  const { valid, diagnostics } = await load(options, true);
  return { valid, diagnostics };
}

/** Reads, checks and compiles routes. Throws an InvalidRoutesError if they hold an error. */
export async function loadRoutes(options: RoutesOptions): Promise<Routes> {
  const { application, log, set, valid, diagnostics } = await load(options, false);
  if (!valid || !set) throw new InvalidRoutesError(diagnostics);
  let starting: Promise<void> | undefined;
  return {
    warnings: diagnostics,
    start: () => (starting ??= application.activate(set)),
    async send(uri, body, headers) {
      const exchange = createExchange(body, headers);
      exchange.pattern = 'InOut';
      const reply = new UserExchange(exchange);
      // A body that lies on disk is released when its exchange ends.
      exchange.onComplete(() => {
        if (exchange.body instanceof StreamBody) exchange.body = reply.body;
      });
      await application.send(uri, exchange);
      if (exchange.exception) throw exchange.exception;
      return reply;
    },
    async stop() {
      const drained = await application.stop();
      log.flush();
      return drained;
    },
  };
}

interface Loaded {
  readonly application: Application;
  readonly log: RunLog;
  readonly set: RouteSet | undefined;
  readonly valid: boolean;
  readonly diagnostics: Diagnostic[];
}

async function load(options: RoutesOptions, checkOnly: boolean): Promise<Loaded> {
  const { plugins = [], beans = {} } = options;
  const folder = path.resolve(options.folder ?? '.');
  const project = projectOf(options, folder);
  const log = createLog(options.log);
  log.configure(project.properties);
  const table = tableOf(plugins.filter((plugin) => typeof plugin !== 'string'));
  const application = new Application({ log, folder, plugins: [table] });
  const { set, ...loaded } = await loadProject(application, project, {
    checkOnly,
    pluginFiles: plugins
      .filter((plugin) => typeof plugin === 'string')
      .map((file) => path.resolve(folder, file)),
    beans: new Map(Object.entries(beans).map(([name, value]) => [name, beanOf(name, value)])),
  });
  const isEmpty = loaded.valid && project.files.length === 0;
  const found = isEmpty ? [nothingToLoad(options.files ?? [])] : loaded.diagnostics;
  const diagnostics = found.map((one) => plainDiagnostic(one, log));
  return { application, log, set, valid: loaded.valid && !isEmpty, diagnostics };
}

function projectOf({ files = [], text, properties = {} }: RoutesOptions, folder: string): Project {
  const overrides = Object.fromEntries(
    Object.entries(properties).map(([key, value]) => [key, String(value)]),
  );
  const environment = process.env;
  const onDisk: Project =
    files.length > 0
      ? readProject({ folder, paths: files, overrides, environment })
      : {
          files: [],
          modules: [],
          properties: new Properties({ flags: overrides, environment }),
          propertyFiles: [],
          propertyEntries: new Map(),
          faults: [],
          folders: [],
          paths: [],
        };
  if (text === undefined) return onDisk;
  // A template literal often starts with a line break, which an XML declaration may not follow.
  const source = new SourceFile('routes', text.replace(/^\s+(?=<\?xml)/, ''));
  return { ...onDisk, files: [...onDisk.files, source] };
}

function beanOf(name: string, value: unknown): Bean {
  return {
    className: name,
    identity: `given ${name}`,
    isUserCode: true,
    value: behindBoundary(value),
  };
}
