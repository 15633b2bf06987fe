import fs from 'node:fs';
import path from 'node:path';
import type { RouteSet } from '../../runtime/loader.js';
import {
  basicPropertiesFile,
  staticEnabled,
  staticSourceDir,
} from '../../support/http/settings.js';
import type { Survey } from './survey.js';

/** One of the user's files, under the name that it has in the exported project. */
export interface Item {
  readonly source: string;
  readonly name: string;
  readonly bytes: Buffer;
  /** It is mounted from a Secret, and not copied. */
  readonly isSecret: boolean;
}

export interface Contents {
  readonly items: readonly Item[];
  readonly nameOf: (file: string) => string;
}

const KEY_FILE = /\.(jks|jceks|p12|pfx|keystore|key)$/i;
export const PRIVATE_KEY = /-----BEGIN [A-Z\d ]*PRIVATE KEY/;
const ENV_FILE = /^\.env(\.|$)|^\.npmrc$/;

export function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

function filesAt(place: string): string[] {
  const found = fs.statSync(place, { throwIfNoEntry: false });
  if (!found?.isDirectory()) return found?.isFile() ? [place] : [];
  return fs
    .readdirSync(place, { withFileTypes: true })
    .filter(({ name }) => !ENV_FILE.test(name) && name !== 'node_modules' && name !== '.git')
    .flatMap((entry) => {
      const inner = path.join(place, entry.name);
      const isLinkedFolder =
        entry.isSymbolicLink() && fs.statSync(inner, { throwIfNoEntry: false })?.isDirectory();
      return isLinkedFolder ? [] : filesAt(inner);
    });
}

/** The working folder, unless some file lies outside it: then the nearest that holds them all. */
function rootOf(files: readonly string[], folder: string): string {
  const holdsAll = (root: string): boolean => files.every((file) => isWithin(root, file));
  if (holdsAll(folder)) return folder;
  let root = path.dirname(files[0] ?? folder);
  while (!holdsAll(root) && root !== path.dirname(root)) root = path.dirname(root);
  return root;
}

/** The route files, and all that they name: resources, beans, Kamelets and static files. */
export function contentsOf(
  { project, masker }: Survey,
  { load, scope }: RouteSet,
  included: readonly string[],
): Contents {
  const { folder } = scope.application;
  const resolve = (name: string): string => path.resolve(folder, name);
  const routes = project.files.flatMap((file) => file.path ?? []);
  const merged = new Set(project.propertyFiles.map((file) => file.path));
  const served = scope.setting(staticEnabled) ? [resolve(scope.setting(staticSourceDir))] : [];
  const named = [...load.resourcePaths].filter((file) =>
    fs.statSync(file, { throwIfNoEntry: false })?.isFile(),
  );
  const files = [...new Set([...routes, ...named, ...[...served, ...included].flatMap(filesAt)])];
  const root = rootOf(files, folder);
  const nameOf = (file: string): string =>
    path.relative(root, resolve(file)).replaceAll(path.sep, '/') || '.';
  const users = path.basename(scope.setting(basicPropertiesFile)?.replace(/^\w+:/, '') ?? '');

  function isSecret(file: string, bytes: Buffer): boolean {
    if (routes.includes(file) || /\.([cm]?[jt]s|kamelet\.ya?ml)$/.test(file)) return false;
    const text = bytes.toString('latin1');
    const name = path.basename(file);
    if (name === users || KEY_FILE.test(name) || ENV_FILE.test(name)) return true;
    return PRIVATE_KEY.test(text) || (name.endsWith('.properties') && masker.mask(text) !== text);
  }

  const items = files
    .filter((file) => !merged.has(file))
    .map((source) => {
      const bytes = fs.readFileSync(source);
      return { source, name: nameOf(source), bytes, isSecret: isSecret(source, bytes) };
    });
  return { items, nameOf };
}
