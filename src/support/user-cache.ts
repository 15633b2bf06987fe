import os from 'node:os';
import path from 'node:path';

/** The folder in which camelts keeps, for this user, what it can make or fetch again. */
export function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
  const home = XDG_CACHE_HOME || (process.platform === 'win32' && LOCALAPPDATA);
  return path.join(home || path.join(os.homedir(), usual), 'camelts');
}
