import type { Context } from '../../../core/context.js';
import { LoadError } from '../../../core/problems.js';
import { headerValue } from '../wire-headers.js';
import type { HttpResponse } from './call.js';
import { digestAnswer } from './digest.js';
import { tokenSource } from './oauth.js';
import type { ClientOptions } from './options.js';
import { basicCredentials } from './proxy.js';
import { type HttpRequest, type Transport, withoutHeaders } from './transport.js';

function authorized(request: HttpRequest, authorization: string): HttpRequest {
  const others = withoutHeaders(request.headers, /^authorization$/i);
  return { ...request, headers: [...others, 'Authorization', headerValue(authorization)] };
}

/** Adds the endpoint's credentials to what a transport sends. */
export function withCredentials(
  send: Transport,
  options: ClientOptions,
  context: Context,
): Transport {
  const loggedIn = chooseLogin(send, options, context);
  const host = options.authHost?.toLowerCase();
  if (host === undefined) return loggedIn;
  return (request) => (new URL(request.origin).hostname === host ? loggedIn : send)(request);
}

function chooseLogin(send: Transport, options: ClientOptions, context: Context): Transport {
  const { authMethod, authUsername, authBearerToken } = options;
  if (options.oauth2TokenEndpoint ?? options.oauth2ClientId)
    return withOAuth(send, options, context);
  if (authBearerToken !== undefined && (authMethod ?? 'Bearer') === 'Bearer')
    return (request) => send(authorized(request, `Bearer ${authBearerToken}`));
  if (authMethod === 'Bearer')
    throw new LoadError('missing-option', 'authMethod=Bearer needs authBearerToken.');
  return authUsername === undefined ? send : withPassword(send, authUsername, options);
}

function withOAuth(send: Transport, options: ClientOptions, context: Context): Transport {
  const tokens = tokenSource(context, options, send);
  return async (request) => {
    const token = await tokens.fetch();
    const response = await send(authorized(request, `Bearer ${token}`));
    if (response.status !== 401 || !options.oauth2CacheTokens) return response;
    response.release();
    return send(authorized(request, `Bearer ${await tokens.fetch(token)}`));
  };
}

function withPassword(send: Transport, user: string, options: ClientOptions): Transport {
  const { authPassword = '', authMethod } = options;
  const basic = basicCredentials(user, authPassword);
  if (options.authenticationPreemptive && authMethod !== 'Digest')
    return (request) => send(authorized(request, basic));
  // The origin that last took the password, so that it need not ask each time.
  let accepting: string | undefined;
  return async (request) => {
    if (request.origin === accepting) return send(authorized(request, basic));
    const refusal = await send(request);
    if (refusal.status !== 401) return refusal;
    const challenge = challengesOf(refusal);
    const allowsBasic = authMethod !== 'Digest' && /(^|,)\s*basic\b/i.test(challenge);
    const answer =
      digestAnswer(challenge, request, user, authPassword) ?? (allowsBasic ? basic : undefined);
    if (answer === undefined) return refusal;
    refusal.release();
    const response = await send(authorized(request, answer));
    if (answer === basic && response.status !== 401) accepting = request.origin;
    return response;
  };
}

function challengesOf({ headers }: HttpResponse): string {
  return headers
    .filter((_, at) => at % 2 === 1 && headers[at - 1]?.toLowerCase() === 'www-authenticate')
    .join(', ');
}
