import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { parse } from 'dot-properties';
import { decodeSavedText } from '../../core/charsets.js';
import type { Context } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { compilePath, joinPaths } from './paths.js';
import { replyBare } from './reply.js';
import * as settings from './settings.js';
import { headerValue } from './wire-headers.js';

/** Lets a request pass, or answers it and gives false. */
export type Guard = (request: IncomingMessage, response: ServerResponse, path: string) => boolean;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** The password check that `camel.server.authentication*` describes. */
export function basicAuthentication(context: Context, prefix: string): Guard {
  if (context.property('camel.server.jwtKeystorePath') !== undefined)
    throw new LoadError('unsupported', 'The server cannot check JWTs yet, only passwords.');
  const file = context.setting(settings.basicPropertiesFile);
  if (file === undefined)
    throw new LoadError(
      'missing-option',
      `Authentication needs ${settings.basicPropertiesFile.key}.`,
    );
  const passwords = new Map<string, Buffer>();
  for (const [key, value] of Object.entries(parse(decodeSavedText(context.resource(file).bytes)))) {
    // Roles may follow the password.
    const [password = ''] = typeof value === 'string' ? value.split(',') : [];
    if (!key.startsWith('user.') || password === '') continue;
    context.log.addSecret(password);
    passwords.set(key.slice('user.'.length), digest(password));
  }
  const guarded = compilePath(`${prefix}/${context.setting(settings.authenticationPath)}`);
  const realm = context.setting(settings.authenticationRealm).replace(/["\\]/g, '\\$&');
  const challenge = headerValue(`Basic realm="${realm}", charset="UTF-8"`);

  return (request, response, path) => {
    if (!(guarded.expression?.test(path) ?? joinPaths(path) === guarded.shape)) return true;
    const [, encoded = ''] = /^basic +(\S+)$/i.exec(request.headers.authorization ?? '') ?? [];
    const [user = '', ...rest] = Buffer.from(encoded, 'base64').toString().split(':');
    const [expected, given] = [passwords.get(user), digest(rest.join(':'))];
    if (expected && timingSafeEqual(expected, given)) return true;
    replyBare(response, 401, 'WWW-Authenticate', challenge);
    return false;
  };
}
