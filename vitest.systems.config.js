import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

export default defineConfig({
  test: {
    ...base.test,
    include: ['test/systems/**/*.test.ts'],
    exclude: [],
    globalSetup: ['test/systems/support/global-setup.ts'],
    maxWorkers: 2,
    testTimeout: 180_000,
    hookTimeout: 400_000,
    expect: { poll: { timeout: 60_000, interval: 25 } },
  },
});
