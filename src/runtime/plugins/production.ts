import type { PluginTable } from '../../core/plugins.js';
import { workerCount } from '../../production/settings.js';
import { servesMetrics, wantsTraces } from '../../production/wanted.js';

export const production: PluginTable = {
  features: [
    async (load) => {
      if (!servesMetrics(load)) return;
      (await import('../../production/observe/metering.js')).addMetering(load);
    },
    async (load) => {
      if (wantsTraces()) await (await import('../../production/tracing/spans.js')).addSpans(load);
    },
    async (load) => {
      if (load.setting(workerCount) === 1) return;
      (await import('../../production/workers/sharing.js')).shareAmongWorkers(load);
    },
  ],
};
