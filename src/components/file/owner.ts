import { createHash, randomBytes } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

/*
 * Temporary files and markers carry a token that names the process which made them,
 * so that what a killed process left behind can be told from work in progress.
 */

let ownName: string | undefined;
let tokenCount = 0;

function orNothing(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

/** Equal only for processes that can see each other's process ids. */
function machine(): string {
  const boot = orNothing(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
  const container = orNothing(() => readlinkSync('/proc/self/ns/pid'));
  return createHash('sha256')
    .update(`${hostname()} ${boot} ${container}`)
    .digest('hex')
    .slice(0, 10);
}

function self(): string {
  return (ownName ??= `${machine()}-${process.pid}-${randomBytes(4).toString('hex')}`);
}

export const TOKEN = /^[\da-f]{10}-\d+-[\da-f]{8}-\d+$/;

export function newToken(): string {
  return `${self()}-${tokenCount++}`;
}

export function ownerOf(token: string): 'self' | 'alive' | 'dead' | 'elsewhere' {
  if (token.startsWith(`${self()}-`)) return 'self';
  const [place = '', id] = token.split('-');
  if (!self().startsWith(`${place}-`)) return 'elsewhere';
  if (Number(id) === process.pid) return 'dead';
  try {
    process.kill(Number(id), 0);
    return 'alive';
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH' ? 'dead' : 'alive';
  }
}
