import type { PluginTable } from '../../core/plugins.js';

export const databases: PluginTable = {};
