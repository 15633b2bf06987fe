import fs from 'node:fs';
import path from 'node:path';
import type { Log } from '../../core/log.js';
import { type Diagnostic, UserError } from '../../core/problems.js';
import type { ProjectRequest } from '../../project/project.js';
import { kindOfFile } from '../../project/route-files.js';
import type { RouteSet } from '../../runtime/loader.js';
import { packageInfo } from '../../runtime/package-info.js';
import { shutdownTimeout } from '../../support/shutdown-timeout.js';
import { stateLocation } from '../../state/settings.js';
import { openApiFile } from '../../support/http/settings.js';
import { kameletDir } from '../../support/kamelets/settings.js';
import * as settings from '../settings.js';
import { cautions, unspread } from './cautions.js';
import { type Configuration, configurationOf } from './configuration.js';
import { type Contents, contentsOf, isWithin } from './contents.js';
import { writeExport } from './destination.js';
import { pinnedPackages } from './packages.js';
import type { Plan } from './plan.js';
import { projectFiles } from './project-files.js';
import { rehearse } from './rehearsal.js';
import { inlineSecrets } from './secrets.js';
import { type Survey, survey } from './survey.js';
import { ownTarball } from './tarball.js';

export interface ExportOptions {
  readonly request: ProjectRequest;
  /** Absolute, as are `pluginFiles` and `included`. */
  readonly dir: string;
  readonly pluginFiles: readonly string[];
  readonly included: readonly string[];
  readonly packages: readonly string[];
  readonly name: string;
  readonly image: string;
  readonly replicas: number;
  readonly allowSecrets: boolean;
  readonly tell: (message: string) => void;
}

export interface Exported {
  readonly diagnostics: readonly Diagnostic[];
  /** For masking what is shown. */
  readonly log: Log;
  /** Absent if nothing was written. */
  readonly plan?: Plan;
}

/** Beyond the delay and the time limit, for closing connections. */
const GRACE_MARGIN_SECONDS = 15;
const DEFAULT_DELAY_MS = 5000;
const TARBALL = `vendor/camelts-${packageInfo().version}.tgz`;

const hasErrors = (diagnostics: readonly Diagnostic[]): boolean =>
  diagnostics.some(({ severity }) => severity === 'error');

function declaredProperties(
  { project }: Survey,
  { overrides = {} }: ProjectRequest,
  { nameOf }: Contents,
): Map<string, string> {
  const declared = new Map([...project.propertyEntries].map(([key, { value }]) => [key, value]));
  for (const [key, value] of Object.entries(overrides)) declared.set(key, value);
  for (const { key } of [kameletDir, openApiFile]) {
    const value = overrides[key];
    if (value !== undefined) declared.set(key, value.split(',').map(nameOf).join());
  }
  return declared;
}

/** The route files, and the modules that they use: by name, so that no other file is taken for one. */
function entryFiles({ project }: Survey, { items, nameOf }: Contents): string[] {
  const used = project.modules.filter((file) => items.some(({ source }) => source === file));
  const names = [...project.files.flatMap((file) => file.path ?? []), ...used].map(nameOf);
  return names.map((name) => (name.startsWith('-') ? `./${name}` : name));
}

function planOf(
  options: ExportOptions,
  set: RouteSet,
  contents: Contents,
  { secrets, mounts }: Configuration,
  entries: readonly string[],
): Plan {
  const { scope, load } = set;
  const { name, image, replicas } = options;
  const served = [...load.locals.keys()].flatMap(
    (key) => /^http server (\d+)$/.exec(key)?.[1] ?? [],
  );
  const ports = [
    ...served.map(Number),
    ...set.routes.flatMap(({ consumer }) => consumer.port ?? []),
  ];
  const managementPort = scope.setting(settings.managementPort);
  const workers = scope.setting(settings.workerCount);
  if (ports.includes(0) || managementPort === 0 || workers === 0)
    throw new UserError('An export needs fixed ports and a fixed number of workers, not 0.');
  const isSet = scope.frame.placeholders.properties.setting(settings.shutdownDelay.key);
  const delay = isSet ? scope.setting(settings.shutdownDelay) : DEFAULT_DELAY_MS;
  const plugins = options.pluginFiles.map((file) => `--plugin=${contents.nameOf(file)}`);
  // Scripts that are only served or read, as static files are, import nothing here.
  const modules = contents.items.filter(
    ({ source }) => kindOfFile(source) === 'module' && load.resourcePaths.has(source),
  );
  const packages = pinnedPackages(scope, modules, options.packages);
  const hasSqlite = scope.setting(stateLocation).startsWith('sqlite');
  return {
    ...{ name, image, replicas, workers, managementPort, mounts },
    arguments: [...entries, ...plugins],
    dependencies: { camelts: `file:${TARBALL}`, ...packages },
    ports: ports.map((port, at) => ({
      port,
      name: at === 0 && served.length > 0 ? 'http' : `tcp-${port}`,
    })),
    healthPath: scope.setting(settings.healthPath).replace(/\/$/, ''),
    metricsPath: scope.setting(settings.metricsPath),
    graceSeconds: Math.ceil(delay / 1000) + scope.setting(shutdownTimeout) + GRACE_MARGIN_SECONDS,
    mayOverlap: replicas > 1 || (unspread(set).length === 0 && !hasSqlite),
    secretVariables: [...secrets.keys()].sort(),
    secretFiles: contents.items.filter(({ isSecret }) => isSecret).map((item) => item.name),
  };
}

function secretsWithin(
  found: Survey,
  { items }: Contents,
  known: string[],
  allowed: boolean,
): Diagnostic[] {
  const given = new Set(known);
  return items
    .filter(({ isSecret }) => !isSecret)
    .flatMap((item) => inlineSecrets(item, found, given))
    .map((one) => (allowed ? { ...one, severity: 'warning' } : one));
}

/** Writes a project that runs these routes in a container. After a fault it writes nothing. */
export async function exportProject(options: ExportOptions): Promise<Exported> {
  const { request, dir, pluginFiles, included, replicas } = options;
  const absent = included.find((place) => !fs.existsSync(place));
  if (absent !== undefined) throw new UserError(`${absent} does not exist.`);
  const isOutput = (file: string): boolean => isWithin(dir, file);
  const found = await survey({ ...request, isSkipped: isOutput }, pluginFiles, options.tell);
  const { set, log } = found;
  const diagnostics = found.diagnostics.map((one): Diagnostic =>
    one.code === 'missing-package' ? { ...one, severity: 'error' } : one,
  );
  if (!set || hasErrors(diagnostics)) return { diagnostics, log };

  const contents = contentsOf(found, set, [...pluginFiles, ...included]);
  if (contents.items.some(({ source }) => isOutput(source)))
    throw new UserError(`${dir} holds files that are to be exported. Choose another --dir.`);
  const copied = contents.items.filter(({ isSecret }) => !isSecret);
  const declared = declaredProperties(found, request, contents);
  const texts = copied
    .filter(({ name }) => kindOfFile(name) === 'routes')
    .map(({ bytes }) => bytes.toString());
  const configuration = configurationOf(found, declared, texts);
  const known = [...declared.values(), ...configuration.secrets.values()];
  diagnostics.push(
    ...secretsWithin(found, contents, known, options.allowSecrets),
    ...cautions(set, contents.items, replicas),
  );
  if (hasErrors(diagnostics)) return { diagnostics, log };

  const entries = entryFiles(found, contents);
  const plan = planOf(options, set, contents, configuration, entries);
  const generated = { ...projectFiles(plan), 'application.properties': configuration.text };
  const clash = copied.find(({ name }) => Object.hasOwn(generated, name));
  if (clash) throw new UserError(`${clash.name} has the name of a file that the export writes.`);
  const own = new Map(copied.map(({ name, bytes }) => [name, bytes]));
  const files = new Map<string, string | Buffer>([...own, ...Object.entries(generated)]);

  // Replicas differ in their state just as workers do.
  const several = replicas > 1 && { [settings.workerCount.key]: '2' };
  const rehearsal = {
    paths: entries,
    overrides: { ...configuration.standIns, ...several },
    environment: { ...Object.fromEntries(configuration.secrets), ...request.environment },
  };
  const secretItems = contents.items.filter(({ isSecret }) => isSecret);
  diagnostics.push(...(await rehearse(files, secretItems, rehearsal, pluginFiles)));
  if (hasErrors(diagnostics)) return { diagnostics, log };
  writeExport(path.resolve(dir), files.set(TARBALL, ownTarball()));
  return { diagnostics, log, plan };
}
