import type { PluginTable } from '../../core/plugins.js';

export const scripting: PluginTable = {
  steps: {
    script: async () => (await import('../../steps/transform/script.js')).script,
  },
  formats: {
    json: async () => (await import('../../formats/json.js')).json,
  },
};
