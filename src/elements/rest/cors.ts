import type { Exchange } from '../../core/exchange.js';
import type { RestConfiguration } from '../../support/http/rest/configuration.js';
import { headerText } from '../../support/http/wire-headers.js';

const ORIGIN = 'Access-Control-Allow-Origin';
const DEFAULTS = {
  [ORIGIN]: '*',
  'Access-Control-Allow-Methods': 'GET, HEAD, POST, PUT, DELETE, TRACE, OPTIONS, CONNECT, PATCH',
  'Access-Control-Allow-Headers':
    'Origin, Accept, X-Requested-With, Content-Type, Access-Control-Request-Method, Access-Control-Request-Headers',
  'Access-Control-Max-Age': '3600',
};

/** Gives, for a request, the CORS headers of its reply. */
export function corsHeaders(config: RestConfiguration): (request: Exchange) => [string, string][] {
  const written = (config.corsHeaders ?? []).map(({ key, value }): [string, string] => [
    key,
    value,
  ]);
  const headers = [...Object.entries(DEFAULTS), ...written];
  const valueOf = (name: string): string | undefined =>
    headers.findLast(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
  // Browsers refuse the wildcard together with credentials.
  if (valueOf(ORIGIN) !== '*' || valueOf('Access-Control-Allow-Credentials') !== 'true')
    return () => headers;
  return (request) => [
    ...headers,
    [ORIGIN, headerText(request, 'origin') ?? '*'],
    ['Vary', 'Origin'],
  ];
}
