import type { PluginTable } from '../../core/plugins.js';

export const errors: PluginTable = {};
