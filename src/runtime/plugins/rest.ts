import type { PluginTable } from '../../core/plugins.js';
import { openApiFile } from '../../support/http/settings.js';

const dsl = () => import('../../elements/rest/rest.js');
const servers = () => import('../../components/http-servers.js');

export const rest: PluginTable = {
  components: {
    rest: async () => (await import('../../components/rest.js')).rest,
    'rest-openapi': async () => (await import('../../components/rest-openapi.js')).restOpenApi,
    jetty: async () => (await servers()).jetty,
    'netty-http': async () => (await servers()).nettyHttp,
    undertow: async () => (await servers()).undertow,
    servlet: async () => (await servers()).servlet,
    'vertx-websocket': async () =>
      (await import('../../components/websocket/vertx-websocket.js')).vertxWebsocket,
  },
  elements: {
    rest: async () => (await dsl()).rest,
    restConfiguration: async () => (await dsl()).restConfiguration,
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
