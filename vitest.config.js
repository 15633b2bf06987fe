import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/systems/**'],
    // Applications share no state, and importing the source once a worker saves most of the run.
    isolate: false,
    // Many tests wait for a process or a timer, so two cores have room for two workers.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // CI runs the same source three times.
    experimental: { fsModuleCache: true, fsModuleCachePath: '.cache/vitest' },
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 10 } },
    env: { TZ: 'UTC' },
  },
});
