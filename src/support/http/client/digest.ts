import { createHash, randomBytes } from 'node:crypto';
import { headerValue } from '../wire-headers.js';
import type { HttpRequest } from './transport.js';

const HASHES = new Map([
  ['MD5', 'md5'],
  ['SHA-256', 'sha256'],
  ['SHA-512-256', 'sha512-256'],
]);

const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** The answer to a Digest challenge (RFC 7616); undefined if it is none that can be answered. */
export function digestAnswer(
  challenge: string,
  { method, path }: HttpRequest,
  user: string,
  password: string,
): string | undefined {
  const start = challenge.search(/\bdigest\s/i);
  if (start < 0) return undefined;
  const fields = new Map<string, string>();
  const pairs = challenge.slice(start).matchAll(/\b(\w+)=(?:"((?:[^"\\]|\\.)*)"|([^\s,]+))/g);
  for (const [, name = '', inQuotes, bare = ''] of [...pairs].reverse())
    fields.set(name.toLowerCase(), inQuotes?.replace(/\\(.)/g, '$1') ?? bare);
  const { realm = '', nonce, opaque, qop, algorithm = 'MD5' } = Object.fromEntries(fields);
  const hashName = HASHES.get(algorithm.toUpperCase().replace(/-SESS$/, ''));
  if (!nonce || !hashName || (qop && !/\bauth\b(?!-)/.test(qop))) return undefined;

  const hash = (...parts: string[]): string =>
    createHash(hashName).update(parts.join(':')).digest('hex');
  const cnonce = randomBytes(16).toString('hex');
  const login = hash(user, realm, password);
  const secret = /-sess$/i.test(algorithm) ? hash(login, nonce, cnonce) : login;
  const response = hash(
    secret,
    nonce,
    ...(qop ? ['00000001', cnonce, 'auth'] : []),
    hash(method, path),
  );
  const texts = { username: user, realm, nonce, uri: path, response, opaque };
  const answer = Object.entries(texts).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${quoted(value)}`,
  );
  if (qop) answer.push('qop=auth', 'nc=00000001', `cnonce="${cnonce}"`);
  return headerValue(`Digest ${answer.join(', ')}, algorithm=${algorithm}`);
}
