import type { PluginTable } from '../../core/plugins.js';
import { traceEnabled, tracing } from '../../logging/settings.js';
import { payloadLevel } from '../../support/logging/record-level.js';

export const logging: PluginTable = {
  steps: {
    log: async () => (await import('../../steps/log.js')).log,
  },
  components: {
    log: async () => (await import('../../components/log/index.js')).logComponent,
  },
  features: [
    async (load) => {
      if (!load.routes.some(({ options }) => options.mask)) return;
      (await import('../../logging/route-masks.js')).addRouteMasks(load);
    },
    async (load) => {
      const everywhere = load.setting(tracing) || load.setting(traceEnabled);
      if (!everywhere && !load.routes.some(({ options }) => options.trace)) return;
      (await import('../../logging/tracing.js')).addTracing(load, everywhere);
    },
    async (load) => {
      const level = payloadLevel(load);
      if (level) (await import('../../logging/payloads.js')).addPayloadRecords(load, level);
    },
  ],
};
