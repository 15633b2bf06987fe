import type { PluginTable } from '../../core/plugins.js';

export const expressions: PluginTable = {
  languages: {
    constant: async () => (await import('../../languages/constant.js')).constant,
  },
};
