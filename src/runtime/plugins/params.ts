import type { PluginTable } from '../../core/plugins.js';

export const params: PluginTable = {};
