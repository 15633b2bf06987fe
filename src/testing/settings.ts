import { defineSetting } from '../core/definitions.js';
import { commaList } from '../core/options.js';

export const stubbed = defineSetting({
  key: 'camel.jbang.stub',
  summary:
    'Endpoints to replace with queues in memory: component names, URI patterns, remote or all.',
  schema: commaList().default([]),
});
