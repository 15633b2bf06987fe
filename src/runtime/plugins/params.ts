import type { PluginTable } from '../../core/plugins.js';
import { stepsWithin } from '../../support/logging/called-routes.js';

export const params: PluginTable = {
  steps: {
    readParams: async () => (await import('../../params/read/read-params.js')).readParams,
    deriveParams: async () => (await import('../../params/derive-params.js')).deriveParams,
    writeParams: async () => (await import('../../params/write/write-params.js')).writeParams,
  },
  languages: {
    formula: async () => (await import('../../languages/formula/index.js')).formula,
  },
  features: [
    async (load) => {
      if (!load.routes.flatMap(stepsWithin).some(({ name }) => name === 'readParams')) return;
      (await import('../../params/secret-fields.js')).maskSecretFields(load);
    },
  ],
};
