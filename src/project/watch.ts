import { existsSync } from 'node:fs';
import path from 'node:path';
import { watch } from 'chokidar';
import { isSkippedFolder, kindOfFile } from './route-files.js';

export interface WatchTargets {
  /** Watched at any depth, for route files, modules and properties. */
  readonly folders: readonly string[];
  /** Single files, which need not exist yet. */
  readonly paths: readonly string[];
}

export interface Watcher {
  close(): Promise<void>;
}

/** Calls `changed` on any event that may concern the targets, and once when it is ready. */
export function watchTargets(
  { folders, paths }: WatchTargets,
  changed: () => void,
  failed: (error: Error) => void,
): Watcher {
  const files = new Set(paths);
  // Folders are watched rather than files: a save by rename replaces the file that a watch would hold.
  const leadsToFile = new Set([...folders, ...paths].flatMap(ancestorsOf));
  const inFolder = (one: string, isDirectory: boolean): boolean =>
    folders.some((folder) => {
      const parts = path.relative(folder, one).split(path.sep);
      return !parts.some(isSkippedFolder) && (isDirectory || kindOfFile(one) !== 'other');
    });
  const nearestFolder = (file: string): string => ancestorsOf(file).find(existsSync) ?? file;
  const roots = [...folders, ...paths.map(nearestFolder)];
  const watcher = watch([...new Set(roots)], {
    ignoreInitial: true,
    atomic: false,
    ignorePermissionErrors: true,
    ignored: (one, stats) => {
      const file = path.resolve(one);
      return (
        stats !== undefined &&
        !files.has(file) &&
        !leadsToFile.has(file) &&
        !inFolder(file, stats.isDirectory())
      );
    },
  });
  watcher.on('all', changed).on('ready', changed);
  // chokidar drops a change that follows another within 50 ms; its raw events do not.
  watcher.on('raw', (_, name: string | null) => {
    if (name && (kindOfFile(name) !== 'other' || paths.some((file) => file.endsWith(name))))
      changed();
  });
  watcher.on('error', (error) => {
    failed(error as Error);
  });
  return watcher;
}

function ancestorsOf(file: string): string[] {
  const parent = path.dirname(file);
  return parent === file ? [] : [parent, ...ancestorsOf(parent)];
}
