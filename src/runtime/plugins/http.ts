import type { PluginTable } from '../../core/plugins.js';

export const http: PluginTable = {
  components: {
    'platform-http': async () => (await import('../../components/platform-http.js')).platformHttp,
  },
};
