import type { PluginTable } from '../../core/plugins.js';
import { openApiFile } from '../../support/http/settings.js';

export const rest: PluginTable = {
  components: {
    rest: async () => (await import('../../components/rest.js')).rest,
    'rest-openapi': async () => (await import('../../components/rest-openapi.js')).restOpenApi,
    jetty: async () => (await import('../../components/http-servers.js')).jetty,
    'netty-http': async () => (await import('../../components/http-servers.js')).nettyHttp,
    undertow: async () => (await import('../../components/http-servers.js')).undertow,
    servlet: async () => (await import('../../components/http-servers.js')).servlet,
    'vertx-websocket': async () =>
      (await import('../../components/websocket/vertx-websocket.js')).vertxWebsocket,
  },
  elements: {
    rest: async () => (await import('../../elements/rest/rest.js')).rest,
    restConfiguration: async () => (await import('../../elements/rest/rest.js')).restConfiguration,
  },
  features: [
    async (load) => {
      const file = load.setting(openApiFile);
      if (file === undefined) return;
      const { serveContractFile } = await import('../../elements/rest/contract-first.js');
      await serveContractFile(file, load);
    },
  ],
};
