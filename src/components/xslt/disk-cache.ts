import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Context } from '../../core/context.js';
import { userCacheFolder } from '../../support/user-cache.js';
import type { Compiled } from './saxon-types.js';
import { stylesheetCache } from './settings.js';

// Raise it when an entry's fields change, or what is done to a stylesheet before or after Saxon compiles it.
const FORMAT_VERSION = 2;
const MOST_ENTRIES = 200;
const ENTRY_NAME = /^[\da-f]{64}\.sef/;

export interface Entry {
  readonly compiled: Compiled;
  /** The digest of each file that it includes, by the location that Saxon asked for. */
  readonly includes: readonly (readonly [location: string, digest: string])[];
}

export const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex');

/** Compiled stylesheets on disk. It only saves time, so none of its faults stops a route. */
export class DiskCache {
  private constructor(private readonly folder: string) {}

  static of(context: Context): DiskCache | undefined {
    const given = context.setting(stylesheetCache);
    if (given === 'off') return undefined;
    const folder = given ?? path.join(userCacheFolder(), 'stylesheets');
    return new DiskCache(path.resolve(context.application.folder, folder));
  }

  read(key: string): Entry | undefined {
    try {
      const text = fs.readFileSync(this.fileOf(key), 'utf8');
      const content = text.slice(text.indexOf('\n') + 1);
      return text.startsWith(headingOf(content)) ? (JSON.parse(content) as Entry) : undefined;
    } catch {
      return undefined;
    }
  }

  /** The file appears whole, since workers and other processes share the folder. */
  write(key: string, entry: Entry): void {
    const content = JSON.stringify(entry, (name, value: unknown) =>
      name === 'parentNode' ? undefined : value,
    );
    const file = this.fileOf(key);
    const partial = `${file}.${randomUUID()}`;
    try {
      fs.mkdirSync(this.folder, { recursive: true });
      // A stylesheet may hold a secret.
      fs.writeFileSync(partial, headingOf(content) + content, { mode: 0o600 });
      fs.renameSync(partial, file);
      this.dropOldest();
    } catch {
      // As in a read-only container: the next start compiles again.
    }
  }

  private fileOf(key: string): string {
    return path.join(this.folder, `${digestOf(key)}.sef`);
  }

  private dropOldest(): void {
    const names = fs.readdirSync(this.folder).filter((name) => ENTRY_NAME.test(name));
    if (names.length <= MOST_ENTRIES) return;
    const files = names
      .map((name) => path.join(this.folder, name))
      .map((file) => ({ file, time: fs.statSync(file).mtimeMs }))
      .sort((a, b) => b.time - a.time);
    for (const { file } of files.slice(MOST_ENTRIES)) fs.rmSync(file, { force: true });
  }
}

function headingOf(content: string): string {
  return `camelts stylesheet ${FORMAT_VERSION} ${digestOf(content)}\n`;
}
