import type { Bean } from '../core/context.js';
import type { Scope } from './scope.js';
import { provideSurroundings, type Surroundings } from './beans/surroundings.js';
import { Modules } from './modules/modules.js';

export interface UserCode {
  /** TypeScript and JavaScript files whose exports stand for Java classes, as absolute paths. */
  readonly modules?: readonly string[] | undefined;
  /** Modules that export steps, components, languages or formats, as absolute paths. */
  readonly pluginFiles?: readonly string[] | undefined;
  /** Beans that a program has made itself, by name. */
  readonly beans?: ReadonlyMap<string, Bean> | undefined;
}

/** Lets a load find the user's modules, and adds what the plugins define. */
export async function prepareUserCode(
  scope: Scope,
  { modules: given = [], pluginFiles = [], beans = new Map() }: UserCode,
  scriptContext: Surroundings['scriptContext'],
): Promise<void> {
  const { host, resourcePaths } = scope.frame.load;
  const modules = new Modules(given, host.folder, resourcePaths);
  provideSurroundings(scope, { modules, given: beans, scriptContext });
  for (const file of pluginFiles) {
    const { loadPlugin } = await import('./modules/plugin-files.js');
    await scope.guarded(() => loadPlugin(file, modules, host.registry, scope));
  }
}
