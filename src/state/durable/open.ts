import path from 'node:path';
import type { Context } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { keyRetention, largestValue } from '../settings.js';
import type { StateStore } from '../store.js';
import { wantedPackages } from '../../support/wanted-packages.js';
import type { Backend } from './backend.js';
import { DurableStore } from './store.js';

const FORMS = 'Use memory, sqlite:FILE, postgres://HOST/DATABASE or redis://HOST.';

interface Place {
  readonly description: string;
  /** Where several spellings are one place. */
  readonly identity?: string;
  readonly clientPackage: string;
  /** Loads the database's client. */
  readonly backend: () => Promise<Backend>;
}

/** The store at `sqlite:FILE`, `postgres://...` or `redis://...`. */
export async function durableStoreAt(location: string, context: Context): Promise<StateStore> {
  const place = placeOf(location, context);
  wantedPackages(context).add(place.clientPackage);
  // The place may be for another machine, which has the client.
  const backend = context.checkOnly ? unopened : await place.backend();
  const options = {
    description: place.description,
    log: context.log,
    keyRetention: context.setting(keyRetention),
    largestValue: context.setting(largestValue),
  };
  return context.shared(
    `state:${place.identity ?? location}`,
    () => new DurableStore(backend, options),
  );
}

const refuse = (): Promise<never> => Promise.reject(new Error('the routes were only checked'));
const unopened: Backend = { open: refuse, run: refuse, close: () => Promise.resolve() };

function placeOf(location: string, context: Context): Place {
  const scheme = /^\w*/.exec(location)?.[0] ?? '';
  if (scheme === 'sqlite') return sqlite(location.replace(/^sqlite:?(\/\/)?/, ''), context);
  if (scheme === 'postgres' || scheme === 'postgresql')
    return postgres(urlOf(location, context), context);
  if (scheme === 'redis' || scheme === 'rediss') return redis(urlOf(location, context), context);
  throw new LoadError('invalid-value', `"${scheme}" is not a kind of state store. ${FORMS}`);
}

function urlOf(location: string, { log }: Context): URL {
  if (!location.includes('://') || !URL.canParse(location))
    throw new LoadError(
      'invalid-value',
      `The state store's address is not a URL. ${FORMS} Percent-encode special characters in a password.`,
    );
  const url = new URL(location);
  if (url.password !== '') log.addSecret(url.password);
  return url;
}

/** Takes an option of ours out of the URL, whose other options go to the client. */
function takeName(url: URL, option: string): { name: string; description: string } {
  const name = url.searchParams.get(option);
  url.searchParams.delete(option);
  if (name !== null && !/^[\w.:-]{1,63}$/.test(name))
    throw new LoadError(
      'invalid-value',
      `The state store's ${option} must be 1 to 63 letters, digits or any of _ . : -`,
    );
  const address = `${url.protocol}//${url.host}${url.pathname}`;
  return { name: name ?? 'camelts', description: name ? `${address}?${option}=${name}` : address };
}

function sqlite(name: string, context: Context): Place {
  if (name === '' || name === ':memory:')
    throw new LoadError('invalid-value', 'The SQLite store needs a file, as in sqlite:state.db.');
  const file = path.resolve(context.application.folder, name);
  return {
    description: `sqlite:${name}`,
    identity: file,
    clientPackage: 'libsql',
    async backend() {
      const library = await context.package<{ default: typeof import('libsql') }>('libsql');
      return new (await import('./sqlite.js')).SqliteBackend(library.default, file);
    },
  };
}

function postgres(url: URL, context: Context): Place {
  const { name, description } = takeName(url, 'schema');
  return {
    description,
    clientPackage: 'pg',
    async backend() {
      const pg = await context.package<typeof import('pg')>('pg');
      return new (await import('./postgres.js')).PostgresBackend(pg, url.href, name);
    },
  };
}

function redis(url: URL, context: Context): Place {
  const { name, description } = takeName(url, 'prefix');
  return {
    description,
    clientPackage: 'ioredis',
    async backend() {
      const { Redis } = await context.package<typeof import('ioredis')>('ioredis');
      return new (await import('./redis.js')).RedisBackend(Redis, url.href, `${name}:`);
    },
  };
}
