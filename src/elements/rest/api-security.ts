import type { Rest, Verb } from './options.js';

const FLOWS = new Map([
  ['application', 'clientCredentials'],
  ['accessCode', 'authorizationCode'],
]);

export function securityRequirements(listed: NonNullable<Verb['security']>): object[] | undefined {
  return listed.length > 0 ? listed.map(({ key, scopes = [] }) => ({ [key]: scopes })) : undefined;
}

/** The `securityDefinitions` of all rests, as OpenAPI writes them. */
export function securitySchemes(rests: readonly Rest[]): Record<string, object> {
  const schemes = new Map<string, object>();
  const add = <T extends { key: string; description?: string | undefined }>(
    listed: readonly T[] | undefined,
    describe: (scheme: T) => object,
  ): void => {
    for (const one of listed ?? [])
      schemes.set(one.key, { ...describe(one), description: one.description });
  };
  for (const { securityDefinitions: declared = {} } of rests) {
    add(declared.basicAuth, () => ({ type: 'http', scheme: 'basic' }));
    add(declared.bearer, ({ format }) => ({
      type: 'http',
      scheme: 'bearer',
      bearerFormat: format,
    }));
    add(declared.mutualTLS, () => ({ type: 'mutualTLS' }));
    add(declared.openIdConnect, ({ url }) => ({ type: 'openIdConnect', openIdConnectUrl: url }));
    add(declared.apiKey, ({ name, inQuery, inCookie }) => ({
      type: 'apiKey',
      name,
      in: inQuery ? 'query' : inCookie ? 'cookie' : 'header',
    }));
    add(declared.oauth2, ({ flow, authorizationUrl, tokenUrl, refreshUrl, scopes = [] }) => {
      const implied = !authorizationUrl
        ? 'clientCredentials'
        : tokenUrl
          ? 'authorizationCode'
          : 'implicit';
      const granted = Object.fromEntries(scopes.map(({ key, value }) => [key, value]));
      const details = { authorizationUrl, tokenUrl, refreshUrl, scopes: granted };
      return { type: 'oauth2', flows: { [FLOWS.get(flow ?? '') ?? flow ?? implied]: details } };
    });
  }
  return Object.fromEntries(schemes);
}
