import type { PluginTable } from '../../core/plugins.js';

export const documents: PluginTable = {
  languages: {
    jsonpath: async () => (await import('../../languages/jsonpath/index.js')).jsonpath,
  },
};
