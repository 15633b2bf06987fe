import type { PluginTable } from '../../core/plugins.js';

export const errors: PluginTable = {
  steps: {
    doTry: async () => (await import('../../steps/errors/do-try.js')).doTry,
    throwException: async () =>
      (await import('../../steps/errors/throw-exception.js')).throwException,
    rollback: async () => (await import('../../steps/errors/rollback.js')).rollback,
  },
};
