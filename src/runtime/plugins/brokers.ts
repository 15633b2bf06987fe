import type { PluginTable } from '../../core/plugins.js';

export const brokers: PluginTable = {
  components: {
    kafka: async () => (await import('../../components/kafka/index.js')).kafka,
  },
};
