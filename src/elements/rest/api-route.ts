import { stringify } from 'yaml';
import type { Exchange } from '../../core/exchange.js';
import type { Position } from '../../core/source.js';
import { joinPaths } from '../../support/http/paths.js';
import { headerText } from '../../support/http/wire-headers.js';
import type { RestRoutes } from './operations.js';

/** Serves an OpenAPI document at a path: as JSON, or as YAML where the path or Accept asks for that. */
export function serveDocument(
  routes: RestRoutes,
  path: string,
  document: object,
  at: Position,
): Promise<void> {
  const { enableCORS, apiProperty, apiContextRouteId, apiContextPath, useXForwardHeaders } =
    routes.config;
  return routes.add({
    method: 'get',
    path: joinPaths(path, '*'),
    routeId: path === apiContextPath ? apiContextRouteId : undefined,
    enableCORS:
      apiProperty?.some(({ key, value }) => key === 'cors' && value === 'true') || enableCORS,
    at,
    answer(exchange) {
      const isYaml =
        /\.ya?ml$/.test(headerText(exchange, 'camelhttppath') ?? '') ||
        /^(?!.*json).*yaml/.test(headerText(exchange, 'accept') ?? '');
      const shown = useXForwardHeaders ? asForwarded(document, exchange) : document;
      exchange.body = isYaml
        ? stringify(shown, { aliasDuplicateObjects: false })
        : JSON.stringify(shown, null, 2);
      exchange.headers.set('Content-Type', isYaml ? 'text/yaml' : 'application/json');
    },
  });
}

function asForwarded(document: { servers?: { url?: string }[] }, exchange: Exchange): object {
  const forwarded = (name: string): string | undefined =>
    headerText(exchange, `x-forwarded-${name}`)?.split(',')[0]?.trim();
  const [, origin = '', path] =
    /^(https?:\/\/[^/]+)?(.*)$/s.exec(document.servers?.[0]?.url ?? '') ?? [];
  const host = forwarded('host');
  const start = host ? `${forwarded('proto') ?? 'http'}://${host}` : origin;
  return { ...document, servers: [{ url: start + joinPaths(forwarded('prefix'), path) }] };
}
