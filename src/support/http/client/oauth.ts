import type { Context } from '../../../core/context.js';
import { toText } from '../../../core/convert.js';
import { JavaException } from '../../../core/java/exceptions.js';
import { LoadError } from '../../../core/problems.js';
import type { ClientOptions } from './options.js';
import { basicCredentials } from './proxy.js';
import type { HttpRequest, Transport } from './transport.js';

interface Token {
  readonly value: string;
  readonly expires: number;
}

export interface TokenSource {
  /** `refused` is a token that the server no longer takes. */
  fetch(refused?: string): Promise<string>;
}

/** Tokens by OAuth's client-credentials grant. Calls that need one at the same time share a request. */
export function tokenSource(
  context: Context,
  options: ClientOptions,
  send: Transport,
): TokenSource {
  const request = tokenRequest(options);
  const fresh = (): Promise<Token> => fetchToken(send, request, options);
  if (!options.oauth2CacheTokens) return { fetch: async () => (await fresh()).value };

  const cache = context.shared<{ token?: Promise<Token> | undefined }>(
    `oauth token ${JSON.stringify(request)}`,
    () => ({}),
  );
  return {
    async fetch(refused) {
      const held = cache.token;
      const token = await held;
      if (token && token.value !== refused && Date.now() < token.expires) return token.value;
      if (cache.token === held) cache.token = undefined;
      cache.token ??= fresh().catch((error: unknown) => {
        cache.token = undefined;
        throw error;
      });
      return (await cache.token).value;
    },
  };
}

function tokenRequest(options: ClientOptions): HttpRequest {
  const { oauth2ClientId: id, oauth2ClientSecret: secret, oauth2TokenEndpoint = '' } = options;
  const url = URL.parse(oauth2TokenEndpoint);
  if (id === undefined || secret === undefined || !url || !/^https?:$/.test(url.protocol))
    throw new LoadError(
      'missing-option',
      'OAuth needs oauth2ClientId, oauth2ClientSecret and a URL as oauth2TokenEndpoint.',
    );
  const form = new URLSearchParams({ grant_type: 'client_credentials' });
  if (options.oauth2Scope) form.set('scope', options.oauth2Scope);
  if (options.oauth2ResourceIndicator) form.set('resource', options.oauth2ResourceIndicator);
  const headers = [
    'Content-Type',
    'application/x-www-form-urlencoded',
    'Accept',
    'application/json',
  ];
  if (options.oauth2BodyAuthentication) {
    form.set('client_id', id);
    form.set('client_secret', secret);
  } else headers.push('Authorization', basicCredentials(id, secret));
  const body = Buffer.from(form.toString());
  return { origin: url.origin, path: url.pathname + url.search, method: 'POST', headers, body };
}

async function fetchToken(
  send: Transport,
  request: HttpRequest,
  options: ClientOptions,
): Promise<Token> {
  const asked = Date.now();
  const response = await send(request);
  let fields: { access_token?: unknown; expires_in?: unknown; error?: unknown } | null = null;
  try {
    fields = JSON.parse(toText(response.body) ?? '') as object | null;
  } catch {
    // Reported below, with the status.
  } finally {
    response.release();
  }
  const value = fields?.access_token;
  if (response.status !== 200 || typeof value !== 'string') {
    const reason = typeof fields?.error === 'string' ? fields.error : 'no access_token';
    throw new JavaException(
      'java.io.IOException',
      `The token endpoint at ${request.origin} answered ${response.status}: ${reason}`,
    );
  }
  const life = Number(fields?.expires_in) || options.oauth2CachedTokensDefaultExpirySeconds;
  return {
    value,
    expires: asked + (life - options.oauth2CachedTokensExpirationMarginSeconds) * 1000,
  };
}
