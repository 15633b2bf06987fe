import type { PluginTable } from '../../core/plugins.js';

export const files: PluginTable = {};
