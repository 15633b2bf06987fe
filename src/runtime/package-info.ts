import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export interface PackageInfo {
  /** The folder that holds camelts' own package.json. */
  readonly root: string;
  readonly version: string;
  readonly dependencies: Readonly<Record<string, string>>;
  readonly devDependencies: Readonly<Record<string, string>>;
}

/** Searches upward, because the source and the bundle lie at different depths. */
export function packageInfo(): PackageInfo {
  let root = path.dirname(fileURLToPath(import.meta.url));
  while (!fs.existsSync(path.join(root, 'package.json')) && root !== path.dirname(root))
    root = path.dirname(root);
  const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8')) as Omit<
    PackageInfo,
    'root'
  >;
  return { ...manifest, root };
}
