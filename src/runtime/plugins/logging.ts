import type { PluginTable } from '../../core/plugins.js';

export const logging: PluginTable = {
  steps: {
    log: async () => (await import('../../steps/log.js')).log,
  },
  components: {
    log: async () => (await import('../../components/log/index.js')).logComponent,
  },
};
