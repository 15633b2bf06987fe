import { createHash } from 'node:crypto';
import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import type { Context } from '../../core/context.js';
import { userCacheFolder } from '../../support/user-cache.js';
import type { Bundle } from './bundles.js';
import { packageCache } from './settings.js';

function versionIn(folder: string, name: string): string | undefined {
  try {
    const manifest = fs.readFileSync(
      path.join(folder, 'node_modules', name, 'package.json'),
      'utf8',
    );
    return (JSON.parse(manifest) as { version?: string }).version ?? '';
  } catch {
    return undefined;
  }
}

/** The version that an import from this folder would get. */
export function versionSeenFrom(folder: string, name: string): string | undefined {
  const parent = path.dirname(folder);
  return versionIn(folder, name) ?? (parent === folder ? undefined : versionSeenFrom(parent, name));
}

/** `8` for 8.20.0, and `0.7` for 0.7.2: what a breaking change would alter. */
const seriesOf = (version: string | undefined): string | undefined =>
  version && /^(0\.)?\d+/.exec(version)?.[0];

/** Another tool may have put an older ajv beside camelts, so the name alone is not enough. */
export function seesBundle(folder: string, bundle: Bundle): boolean {
  return [...bundle].every(
    ([name, pinned]) => seriesOf(versionSeenFrom(folder, name)) === seriesOf(pinned),
  );
}

export function holdsBundle(folder: string, bundle: Bundle): boolean {
  return [...bundle].every(([name, pinned]) => versionIn(folder, name) === pinned);
}

/** Named by its content, so that versions of camelts, and machines that share a home, never clash. */
export function cachedFolderOf(bundle: Bundle, context: Context): string {
  const cache = context.setting(packageCache) ?? path.join(userCacheFolder(), 'packages');
  const hash = createHash('sha256').update(
    JSON.stringify([...bundle, process.platform, process.arch]),
  );
  const label = [...bundle][0]?.join('-').replace('@', '').replace('/', '-') ?? '';
  return path.resolve(
    context.application.folder,
    cache,
    `${label}-${hash.digest('hex').slice(0, 10)}`,
  );
}

/** Imports as a module in this folder would. Node has no public way to do that without a file there. */
export function importFrom(folder: string, specifier: string): Promise<unknown> {
  const filename = path.join(folder, 'camelts-import.cjs');
  const module = new Module(filename) as Module & {
    _compile(code: string, filename: string): void;
  };
  // In two parts, since the build rewrites each dynamic import that it sees.
  module._compile(['module.exports = (name) => import', '(name);'].join(' '), filename);
  return (module.exports as (name: string) => Promise<unknown>)(specifier);
}
