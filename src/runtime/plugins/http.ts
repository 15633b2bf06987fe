import type { PluginTable } from '../../core/plugins.js';
import { staticEnabled } from '../../support/http/settings.js';

const JSSE = 'org.apache.camel.support.jsse';

export const http: PluginTable = {
  components: {
    'platform-http': async () => (await import('../../components/platform-http.js')).platformHttp,
    http: async () => (await import('../../components/http.js')).http,
    https: async () => (await import('../../components/http.js')).https,
    http4: async () => (await import('../../components/http.js')).http4,
    https4: async () => (await import('../../components/http.js')).https4,
  },
  elements: {
    sslContextParameters: async () =>
      (await import('../../elements/ssl-context-parameters.js')).sslContextParameters,
  },
  beanTypes: {
    [`${JSSE}.SSLContextParameters`]: async () =>
      (await import('../../elements/ssl-context-parameters.js')).sslContextBean,
    [`${JSSE}.SSLContextServerParameters`]: async () =>
      (await import('../../elements/ssl-context-parameters.js')).serverParametersBean,
    [`${JSSE}.KeyStoreParameters`]: async () =>
      (await import('../../elements/ssl-context-parameters.js')).keyStoreBean,
    [`${JSSE}.KeyManagersParameters`]: async () =>
      (await import('../../elements/ssl-context-parameters.js')).keyManagersBean,
    [`${JSSE}.TrustManagersParameters`]: async () =>
      (await import('../../elements/ssl-context-parameters.js')).trustManagersBean,
    'org.apache.hc.client5.http.ssl.NoopHostnameVerifier': async () =>
      (await import('../../components/http.js')).noopHostnameVerifier,
  },
  features: [
    async (load) => {
      if (load.setting(staticEnabled))
        await (await import('../../support/http/static-files.js')).serveStaticFiles(load);
    },
  ],
};
