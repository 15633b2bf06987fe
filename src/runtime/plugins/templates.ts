import type { LoadContext } from '../../core/context.js';
import type { PluginTable } from '../../core/plugins.js';

async function sourceKamelets(load: LoadContext): Promise<void> {
  if (load.routes.some(({ from }) => from.uri.startsWith('kamelet')))
    load.addPolicy((await import('../../support/kamelets/source-policy.js')).sourcePolicy);
}

export const templates: PluginTable = {
  steps: {
    kamelet: async () => (await import('../../steps/templates/kamelet.js')).kamelet,
  },
  components: {
    kamelet: async () => (await import('../../components/kamelet.js')).kamelet,
  },
  elements: {
    routeTemplate: async () =>
      (await import('../../elements/templates/route-template.js')).routeTemplate,
    templatedRoute: async () =>
      (await import('../../elements/templates/templated-route.js')).templatedRoute,
  },
  features: [sourceKamelets],
};
