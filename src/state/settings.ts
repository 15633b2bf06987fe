import * as z from 'zod';
import { defineSetting } from '../core/definitions.js';
import { byteSize, duration } from '../core/options.js';

export const stateLocation = defineSetting({
  key: 'camelts.state',
  summary:
    'Where aggregations, idempotent keys, leases and caches are kept: memory, sqlite:FILE, postgres://... or redis://...',
  schema: z.string().default('memory'),
});

export const keyRetention = defineSetting({
  key: 'camelts.keyRetention',
  summary: 'How long SQLite, PostgreSQL and Redis remember an idempotent key; 0 is for ever.',
  schema: duration().min(0).default(0),
});

export const mostEntries = defineSetting({
  key: 'camelts.limits.stateEntries',
  summary:
    'How many keys of one idempotent consumer, or values of one cache, memory keeps before it forgets the least recently used.',
  schema: z.int().min(1).default(100_000),
});

export const mostHeld = defineSetting({
  key: 'camelts.limits.heldMessages',
  summary:
    'How many messages the open groups of one aggregate may hold in memory before new groups are refused; at twice this, all messages are.',
  schema: z.int().min(1).default(1_000_000),
});

export const largestValue = defineSetting({
  key: 'camelts.limits.storedValue',
  summary: 'The largest message or value that SQLite, PostgreSQL or Redis is given, as stored.',
  schema: byteSize().default(64 * 1024 * 1024),
});
