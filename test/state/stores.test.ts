import { describe } from 'vitest';
import { replicaSuite } from './replica-suite.js';
import { sharedStoreSuite, storeSuite } from './store-suite.js';
import { sqliteLocation } from './support.js';

// PostgreSQL and Redis go through the same suites in test/systems.

describe('memory', () => storeSuite(() => 'memory'));

describe('SQLite', () => {
  storeSuite(sqliteLocation);
  sharedStoreSuite(sqliteLocation);
  replicaSuite(sqliteLocation);
});
