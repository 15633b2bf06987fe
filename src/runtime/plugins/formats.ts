import type { PluginTable } from '../../core/plugins.js';

export const formats: PluginTable = {
  formats: {
    csv: async () => (await import('../../formats/csv/index.js')).csv,
  },
};
