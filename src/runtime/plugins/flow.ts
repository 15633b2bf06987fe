import type { PluginTable } from '../../core/plugins.js';

export const flow: PluginTable = {};
