import type { Context } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';

export interface Address {
  /** In lower case, or empty if none was written. */
  readonly scheme: string;
  readonly host: string;
  readonly port: number | undefined;
  readonly path: string;
  readonly username: string | undefined;
  readonly password: string | undefined;
  readonly query: URLSearchParams;
}

/** Reads `scheme://user:password@host:port/path?query`, of which only the host is needed. */
export function readAddress(text: string, { log }: Context, option: string): Address {
  const [, scheme = '', rest = ''] = /^(?:([\w+.-]+):\/\/)?(.*)$/s.exec(text.trim()) ?? [];
  try {
    const url = new URL(`any://${rest}`);
    const [username, password] = [url.username, url.password].map(
      (part) => decodeURIComponent(part) || undefined,
    );
    if (password) log.addSecret(password);
    if (url.hostname !== '')
      return {
        scheme: scheme.toLowerCase(),
        host: url.hostname.replace(/^\[|\]$/g, ''),
        port: url.port === '' ? undefined : Number(url.port),
        path: url.pathname,
        username,
        password,
        query: url.searchParams,
      };
  } catch {
    // The message below leaves the text out, since it may hold a password.
  }
  throw new LoadError('invalid-value', `${option} must be an address such as host:port.`, {
    option,
  });
}

/** Gives the next of several servers at each call, so that each connection tries another. */
export function inTurn<T>(servers: readonly T[]): () => T {
  let turn = 0;
  return () => servers[turn++ % servers.length] as T;
}
