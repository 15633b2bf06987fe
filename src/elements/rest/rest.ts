import type { LoadContext } from '../../core/context.js';
import { defineElement } from '../../core/definitions.js';
import * as configuration from '../../support/http/rest/configuration.js';
import { openApiFile } from '../../support/http/settings.js';
import { RestRoutes } from './operations.js';
import { REST, type Rest, verbsOf } from './options.js';
import { addVerbs } from './verbs.js';

export const restConfiguration = defineElement({
  name: 'restConfiguration',
  summary: 'Sets the server, the context path and the defaults of all REST operations.',
  example: `- restConfiguration:
    contextPath: /api
    bindingMode: json
    apiContextPath: /openapi`,
  options: configuration.REST_CONFIGURATION,
  declare(options, load) {
    configuration.declaredConfigurations(load).push(options);
  },
});

export const rest = defineElement({
  name: 'rest',
  summary: 'Declares REST operations, or takes them from an OpenAPI contract.',
  example: `- rest:
    path: /books
    get:
      - path: /{id}
        to: direct:book
- from:
    uri: direct:book
    steps:
      - setBody: {simple: "Book \${header.id}"}`,
  options: REST,
  async addRoutes(options, load) {
    if (options.disabled) return;
    const routes = RestRoutes.of(load, await configuration.restConfiguration(load));
    await addVerbs(options, routes, load);
    await load.local('rest document', () => describeVerbs(routes, load));
    if (!options.openApi || options.openApi.disabled) return;
    const { addContract } = await import('./contract-first.js');
    await addContract(options.openApi, options, routes, load);
  },
});

/** Serves the generated document, unless a contract is served at that path. */
async function describeVerbs(routes: RestRoutes, load: LoadContext): Promise<void> {
  const { config } = routes;
  const rests = load.elements
    .filter(({ name, faulty }) => name === 'rest' && !faulty)
    .map(({ options }) => options as Rest);
  const hasContract =
    load.setting(openApiFile) !== undefined ||
    rests.some(
      ({ disabled, openApi }) =>
        !disabled && openApi?.disabled === false && !openApi.apiContextPath,
    );
  if (config.apiContextPath === undefined || hasContract) return;
  if (rests.every((one) => verbsOf(one).length === 0)) return;
  const { apiDocument } = await import('./api-document.js');
  const { serveDocument } = await import('./api-route.js');
  const document = apiDocument(rests, config, load.property('camel.main.name') ?? 'API');
  await serveDocument(routes, config.apiContextPath, document, load.at);
}
