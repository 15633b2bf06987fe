import fs from 'node:fs/promises';
import path from 'node:path';
import { type Bundle, describeBundle, licenceNotes } from './bundles.js';
import { npmInstall } from './npm.js';
import { holdsBundle } from './places.js';

const STAGING = '.installing-';
const ABANDONED_AFTER_MS = 24 * 3600_000;
const PROGRESS_EVERY_MS = 10_000;

export interface Installation {
  readonly bundle: Bundle;
  readonly folder: string;
  /** Its .npmrc may name the registry. */
  readonly project: string;
  readonly signal: AbortSignal;
  readonly tell: (message: string) => void;
}

const underWay = new Map<string, Promise<void>>();

/** Routes that need one bundle share its installation. */
export function install(installation: Installation): Promise<void> {
  const { folder } = installation;
  const running =
    underWay.get(folder) ?? withProgress(installation).finally(() => underWay.delete(folder));
  underWay.set(folder, running);
  return running;
}

async function withProgress(installation: Installation): Promise<void> {
  const { bundle, folder, tell } = installation;
  const names = describeBundle(bundle);
  const began = performance.now();
  const elapsed = (): string => `${((performance.now() - began) / 1000).toFixed(1)} s`;
  tell(`Installing ${names} into ${folder}`);
  for (const note of licenceNotes(bundle)) tell(note);
  const progress = setInterval(() => {
    tell(`Still installing ${names}, after ${elapsed()}`);
  }, PROGRESS_EVERY_MS);
  try {
    await installAtomically(installation);
  } finally {
    clearInterval(progress);
  }
  tell(`Installed ${names} in ${elapsed()}`);
}

const remove = (target: string): Promise<void> =>
  fs.rm(target, { recursive: true, force: true, maxRetries: 3 });

/** The folder appears whole or not at all. Of several processes the first to finish wins, and none needs a lock. */
async function installAtomically({ bundle, folder, project, signal }: Installation): Promise<void> {
  const cache = path.dirname(folder);
  await fs.mkdir(cache, { recursive: true });
  await removeAbandoned(cache);
  const staging = await fs.mkdtemp(path.join(cache, STAGING));
  try {
    const manifest = { private: true, dependencies: Object.fromEntries(bundle) };
    await fs.writeFile(path.join(staging, 'package.json'), JSON.stringify(manifest));
    const configuration = path.join(staging, '.npmrc');
    await fs.writeFile(
      configuration,
      await fs.readFile(path.join(project, '.npmrc')).catch(() => ''),
    );
    await npmInstall(staging, signal);
    if (!holdsBundle(staging, bundle)) throw new Error('npm ended without installing it.');
    await remove(configuration);
    // An image is often built by one user and run by another.
    await fs.chmod(staging, 0o755);
    await moveIntoPlace(staging, folder, bundle);
  } finally {
    await remove(staging);
  }
}

async function moveIntoPlace(staging: string, folder: string, bundle: Bundle): Promise<void> {
  const move = (): Promise<void> =>
    fs.rename(staging, folder).catch((error: unknown) => {
      if (!holdsBundle(folder, bundle)) throw error;
    });
  // What stands in the way is the remains of an installation, as a cache cleaner leaves them.
  await move().catch(() => remove(folder).then(move));
}

/** What processes that were killed while installing have left. */
async function removeAbandoned(cache: string): Promise<void> {
  for (const name of await fs.readdir(cache)) {
    if (!name.startsWith(STAGING)) continue;
    const found = await fs.stat(path.join(cache, name)).catch(() => undefined);
    if (found && Date.now() - found.mtimeMs > ABANDONED_AFTER_MS)
      await remove(path.join(cache, name)).catch(() => undefined);
  }
}
