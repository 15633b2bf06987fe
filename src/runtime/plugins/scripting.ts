import type { PluginTable } from '../../core/plugins.js';

export const scripting: PluginTable = {
  steps: {
    script: async () => (await import('../../steps/transform/script.js')).script,
  },
  languages: {
    js: async () => (await import('../../languages/js/index.js')).js,
    groovy: async () => (await import('../../languages/groovy/index.js')).groovy,
  },
  formats: {
    json: async () => (await import('../../formats/json.js')).json,
  },
};
