import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import type { ModuleCache } from 'jiti';
import type { Context } from '../../core/context.js';
import type { SourceFile } from '../../core/source.js';
import type { Modules } from './modules.js';

export interface RunnableModule {
  /** It and the user's files that it imports. */
  readonly files: readonly SourceFile[];
  /** Changes with any of them. */
  readonly version: string;
  /** Runs it, unless it has run in this version, and gives its exports. */
  run(): Promise<Record<string, unknown>>;
}

interface Held {
  module?: ModuleCache[string] | undefined;
  start?: undefined;
}

function versionOf(files: readonly SourceFile[]): string {
  const hash = createHash('sha1');
  for (const { text } of files) hash.update(text).update('\0');
  return hash.digest('hex');
}

/** Each file runs once, for all beans and over reloads, until it or something that it imports changes. */
export function runnableModule(entry: string, modules: Modules, context: Context): RunnableModule {
  const files = modules.closureOf(entry);
  const held = new Map(
    files.map(({ path = '' }) => {
      const key = `module ${path} ${versionOf(modules.closureOf(path))}`;
      return [path, context.shared<Held>(key, () => ({}))];
    }),
  );

  async function run(): Promise<Record<string, unknown>> {
    const cache: ModuleCache = {};
    for (const [path, { module }] of held) {
      if (module) cache[path] = module;
      // Node itself loads CommonJS and JSON, and would keep the old version.
      else Reflect.deleteProperty(createRequire(entry).cache, path);
    }
    const earlier = held.get(entry)?.module;
    if (earlier) return earlier.exports as Record<string, unknown>;
    const [{ createJiti }, api] = await Promise.all([
      import('jiti'),
      import('../../library/extension-api.js'),
    ]);
    const jiti = createJiti(entry, {
      moduleCache: false,
      interopDefault: true,
      // The running camelts, wherever it is installed.
      virtualModules: { camelts: api },
    });
    // When it may wait, jiti leaves JavaScript modules to Node, which never loads a file again.
    const mayWait =
      files.slice(1).every(({ name }) => !/\.m?js$/.test(name)) ||
      files.some(
        ({ name, path = '' }) => !name.endsWith('.json') && modules.source(path).awaitsAtTop,
      );
    const options = { filename: entry, cache, async: mayWait, forceTranspile: true };
    const exported = await jiti.evalModule(files[0]?.text ?? '', options);
    for (const [path, holder] of held) holder.module ??= cache[path];
    return (cache[entry]?.exports ?? exported) as Record<string, unknown>;
  }

  return { files, version: versionOf(files), run };
}
