import { createRequire } from 'node:module';
import path from 'node:path';
import type { Context } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { packageInfo } from '../package-info.js';
import { wantedPackages } from '../../support/wanted-packages.js';
import { type Bundle, bundleOf, describeBundle, licenceNotes, packageNameOf } from './bundles.js';
import { cachedFolderOf, holdsBundle, importFrom, seesBundle, versionSeenFrom } from './places.js';
import { download } from './settings.js';

// An import would parse such a CommonJS file three times: for its format, for its exports, and to run it.
const LARGE_SCRIPTS = new Set(['saxon-js']);

/** The pinned packages that these routes asked for and did not get, for `camelts install`. */
export function missingPackages(context: Context): Set<string> {
  return context.local('missing packages', () => new Set<string>());
}

/** The folder from which a package can be imported: camelts' own, the project's, or one in the cache. */
export function folderWith(name: string, context: Context): string | undefined {
  const bundle = bundleOf(name);
  const nearby = [packageInfo().root, context.application.folder].find((folder) =>
    bundle ? seesBundle(folder, bundle) : versionSeenFrom(folder, name) !== undefined,
  );
  if (nearby !== undefined || !bundle) return nearby;
  const cached = cachedFolderOf(bundle, context);
  return holdsBundle(cached, bundle) ? cached : undefined;
}

/** Gives the folder that then holds the bundle. */
export async function installBundle(
  bundle: Bundle,
  context: Context,
  tell: (message: string) => void,
): Promise<string> {
  const folder = cachedFolderOf(bundle, context);
  const { folder: project, stopping: signal } = context.application;
  try {
    await (await import('./install.js')).install({ bundle, folder, project, signal, tell });
    return folder;
  } catch (error) {
    const reason = context.log.mask((error as Error).message);
    throw new LoadError(
      'missing-package',
      `Could not install ${describeBundle(bundle)}: ${reason}`,
    );
  }
}

function obtain(name: string, context: Context): Promise<string> {
  const bundle = bundleOf(name);
  const severity = context.checkOnly ? 'warning' : 'error';
  if (!bundle)
    throw new LoadError(
      'missing-package',
      `This needs the package ${name}. Install it in your project with: npm install ${name}`,
      {},
      severity,
    );
  if (!context.checkOnly && context.setting(download))
    return installBundle(bundle, context, (message) => {
      context.log.write('info', message);
    });
  missingPackages(context).add(name);
  const state = context.checkOnly
    ? 'so it was not checked further'
    : 'and downloads are turned off';
  const problem = `This needs ${describeBundle(bundle)}, which is not installed, ${state}.`;
  const message = [
    problem,
    ...licenceNotes(bundle),
    `Install it with: camelts install --package ${name}`,
  ].join(' ');
  throw new LoadError('missing-package', message, {}, severity);
}

/** Imports a package that is not part of the base install, and first installs it where that is allowed. */
export async function obtainPackage(specifier: string, context: Context): Promise<unknown> {
  const name = packageNameOf(specifier);
  wantedPackages(context).add(name);
  const folder = folderWith(name, context) ?? (await obtain(name, context));
  if (LARGE_SCRIPTS.has(specifier))
    return { default: createRequire(path.join(folder, 'package.json'))(specifier) as unknown };
  return folder === packageInfo().root ? import(specifier) : importFrom(folder, specifier);
}
