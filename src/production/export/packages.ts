import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { Context } from '../../core/context.js';
import { UserError } from '../../core/problems.js';
import { packageInfo } from '../../runtime/package-info.js';
import { bundleOf, packageNameOf } from '../../runtime/packages/bundles.js';
import { versionSeenFrom } from '../../runtime/packages/places.js';
import { wantedPackages } from '../../support/wanted-packages.js';
import type { Item } from './contents.js';

/** Always taken, so that traces can be turned on without a new image. */
const TRACES = '@opentelemetry/api';
const IMPORT =
  /(?:^\s*(?:import|export)\s(?!type\s)(?:[^;'"]*?\sfrom)?|\b(?:import|require)\s*\()\s*['"]([\w@][^'"]*)['"]/gm;

function importsOf({ source, name, bytes }: Item): [string, string][] {
  if (!/\.[cm]?[jt]s$/.test(name)) return [];
  return [...bytes.toString().matchAll(IMPORT)].flatMap(([, specifier = '']) => {
    const imported = packageNameOf(specifier);
    if (isBuiltin(specifier) || imported === 'camelts' || specifier.includes(':')) return [];
    const version =
      versionSeenFrom(path.dirname(source), imported) ?? bundleOf(imported)?.get(imported);
    if (version) return [[imported, version]];
    throw new UserError(`${name} imports ${imported}, which is not installed. Install it first.`);
  });
}

/** The exact version of each package that the routes and their beans need beside camelts. */
export function pinnedPackages(
  context: Context,
  modules: readonly Item[],
  named: readonly string[],
): Record<string, string> {
  const { dependencies: base } = packageInfo();
  const optional = [...wantedPackages(context), ...named, TRACES]
    .filter((name) => !Object.hasOwn(base, name))
    .flatMap((name): [string, string][] => {
      const bundle = bundleOf(name);
      if (bundle) return [...bundle];
      const version = versionSeenFrom(context.application.folder, name);
      if (version) return [[name, version]];
      throw new UserError(`${name} is neither installed, nor one of camelts' optional packages.`);
    });
  return Object.fromEntries([...optional, ...modules.flatMap(importsOf)].sort());
}
