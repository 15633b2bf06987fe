import type { PluginTable } from '../../core/plugins.js';

export const essentials: PluginTable = {
  steps: {
    setBody: async () => (await import('../../steps/transform/set-body.js')).setBody,
    transform: async () => (await import('../../steps/transform/set-body.js')).transform,
    filter: async () => (await import('../../steps/routing/filter.js')).filter,
    to: async () => (await import('../../steps/routing/to.js')).to,
  },
  components: {
    direct: async () => (await import('../../components/direct.js')).direct,
  },
};
