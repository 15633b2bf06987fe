import type { Diagnostic } from '../../core/problems.js';
import type { Environment } from '../../dsl/properties.js';
import { configuredKeys } from '../../logging/configuration.js';
import { createLog, type RunLog } from '../../logging/log.js';
import { Masker } from '../../logging/mask/masker.js';
import { loadProject, nothingToLoad } from '../../project/load-project.js';
import { type Project, type ProjectRequest, readProject } from '../../project/project.js';
import { Application } from '../../runtime/application.js';
import type { RouteSet } from '../../runtime/loader.js';
import { bundleOf } from '../../runtime/packages/bundles.js';
import { installBundle, missingPackages } from '../../runtime/packages/obtain.js';
import { download } from '../../runtime/packages/settings.js';

/** What a load, which starts nothing, shows of a project. */
export interface Survey {
  readonly project: Project;
  /** Absent if the routes have faults. */
  readonly set: RouteSet | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** Masks every secret that is known. */
  readonly log: RunLog;
  /** Knows the masked keys, but no values. */
  readonly masker: Masker;
  /** What stood in options that are marked as secret. */
  readonly secretValues: ReadonlySet<string>;
  /** The environment variables that the routes read. */
  readonly variables: ReadonlySet<string>;
}

/** Every process has these of its own, or they concern this machine only. */
const LOCAL_VARIABLES =
  /^(HOME|HOSTNAME|PATH|PWD|USER|TMPDIR|CAMEL_MAIN_PROFILE|CAMELTS_(PACKAGE_?CACHE|DOWNLOAD))$/;

function noting(environment: Environment, read: Set<string>): Environment {
  return new Proxy(environment, {
    get(target, name: string) {
      if (target[name] !== undefined && !LOCAL_VARIABLES.test(name)) read.add(name);
      return target[name];
    },
  });
}

async function loadOnce(request: ProjectRequest, pluginFiles: readonly string[]): Promise<Survey> {
  const [variables, secretValues] = [new Set<string>(), new Set<string>()];
  const environment = noting(request.environment ?? {}, variables);
  const project = readProject({ ...request, environment });
  const log = createLog({ level: 'off' });
  log.configure(project.properties);
  const masker = new Masker(true);
  masker.setKeys(configuredKeys(project.properties));
  // The log has looked through the whole environment.
  variables.clear();
  const addSecret = (value: string): void => {
    secretValues.add(value);
    log.addSecret(value);
  };
  const application = new Application({ log: { ...log, addSecret }, folder: request.folder });
  const loaded = await loadProject(application, project, { checkOnly: true, pluginFiles });
  const isEmpty = loaded.valid && loaded.set?.routes.length === 0;
  const diagnostics = [...loaded.diagnostics, ...(isEmpty ? [nothingToLoad(request.paths)] : [])];
  const set = loaded.valid && !isEmpty ? loaded.set : undefined;
  return { project, set, diagnostics, log, masker, secretValues, variables };
}

/** A step shows what else it needs only once it has its package, so missing ones are installed. */
export async function survey(
  request: ProjectRequest,
  pluginFiles: readonly string[],
  tell: (message: string) => void,
): Promise<Survey> {
  for (;;) {
    const found = await loadOnce(request, pluginFiles);
    const scope = found.set?.scope;
    const [missing] = scope?.setting(download) ? missingPackages(scope) : [];
    const bundle = missing === undefined ? undefined : bundleOf(missing);
    if (!scope || !bundle) return found;
    await installBundle(bundle, scope, tell);
  }
}
