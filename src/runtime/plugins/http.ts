import type { PluginTable } from '../../core/plugins.js';
import { staticEnabled } from '../../support/http/settings.js';

const client = () => import('../../components/http.js');
const tls = () => import('../../elements/ssl-context-parameters.js');
const JSSE = 'org.apache.camel.support.jsse';

export const http: PluginTable = {
  components: {
    'platform-http': async () => (await import('../../components/platform-http.js')).platformHttp,
    http: async () => (await client()).http,
    https: async () => (await client()).https,
    http4: async () => (await client()).http4,
    https4: async () => (await client()).https4,
  },
  elements: {
    sslContextParameters: async () => (await tls()).sslContextParameters,
  },
  beanTypes: {
    [`${JSSE}.SSLContextParameters`]: async () => (await tls()).sslContextBean,
    [`${JSSE}.SSLContextServerParameters`]: async () => (await tls()).serverParametersBean,
    [`${JSSE}.KeyStoreParameters`]: async () => (await tls()).keyStoreBean,
    [`${JSSE}.KeyManagersParameters`]: async () => (await tls()).keyManagersBean,
    [`${JSSE}.TrustManagersParameters`]: async () => (await tls()).trustManagersBean,
    'org.apache.hc.client5.http.ssl.NoopHostnameVerifier': async () =>
      (await client()).noopHostnameVerifier,
  },
  features: [
    async (load) => {
      if (load.setting(staticEnabled))
        await (await import('../../support/http/static-files.js')).serveStaticFiles(load);
    },
  ],
};
