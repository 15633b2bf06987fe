import type { PluginTable } from '../../core/plugins.js';

export const essentials: PluginTable = {
  steps: {
    setBody: async () => (await import('../../steps/transform/set-body.js')).setBody,
    transform: async () => (await import('../../steps/transform/set-body.js')).transform,
    filter: async () => (await import('../../steps/routing/filter.js')).filter,
    choice: async () => (await import('../../steps/routing/choice.js')).choice,
    stop: async () => (await import('../../steps/routing/stop.js')).stop,
    split: async () => (await import('../../steps/routing/split.js')).split,
    toD: async () => (await import('../../steps/routing/to-dynamic.js')).toD,
    to: async () => (await import('../../steps/routing/to.js')).to,
  },
  components: {
    direct: async () => (await import('../../components/direct.js')).direct,
  },
  features: [
    async (load) => {
      const declared = load.propertiesUnder('camel.variable.');
      if (declared.size === 0) return;
      (await import('../../elements/initial-variables.js')).addInitialVariables(load, declared);
    },
  ],
};
