import type { PluginTable } from '../../core/plugins.js';

export const rest: PluginTable = {};
