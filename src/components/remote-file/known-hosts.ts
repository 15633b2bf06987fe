import { createHash, createHmac } from 'node:crypto';
import { antMatcher } from '../../support/expressions/ant.js';

export interface KnownKey {
  readonly type: string;
  readonly key: Buffer;
  readonly revoked: boolean;
}

/** How known_hosts writes a server. */
export function knownHostName(host: string, port: number): string {
  return port === 22 ? host.toLowerCase() : `[${host.toLowerCase()}]:${port}`;
}

/** The keys that the text of an OpenSSH known_hosts file has for a server. */
export function keysFor(text: string, host: string, port: number): KnownKey[] {
  const forName = (name: string): KnownKey[] =>
    text.split(/\r\n?|\n/).flatMap((line) => {
      const words = line.trim().split(/\s+/);
      const marker = words[0]?.startsWith('@') ? words.shift() : undefined;
      const [hosts = '', type, key] = words;
      if (hosts.startsWith('#') || !type || !key || marker === '@cert-authority') return [];
      if (!namesHost(hosts, name)) return [];
      return [{ type, key: Buffer.from(key, 'base64'), revoked: marker === '@revoked' }];
    });
  const exact = forName(knownHostName(host, port));
  // As OpenSSH and JSch do, an entry with no port stands in.
  return exact.length > 0 ? exact : forName(knownHostName(host, 22));
}

function namesHost(hosts: string, name: string): boolean {
  if (hosts.startsWith('|1|')) {
    const [salt = '', hash] = hosts.slice(3).split('|');
    return createHmac('sha1', Buffer.from(salt, 'base64')).update(name).digest('base64') === hash;
  }
  const patterns = hosts.split(',');
  const refused = patterns.filter((one) => one.startsWith('!')).map((one) => one.slice(1));
  return antMatcher(patterns, false)(name) && !antMatcher(refused, false)(name);
}

export function fingerprintOf(key: Buffer): string {
  return `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
}

/** A key starts with its type, after that text's length. */
export function typeOfKey(key: Buffer): string {
  return key.toString('latin1', 4, 4 + key.readUInt32BE(0)).replace(/[^\w@.-]/g, '');
}
