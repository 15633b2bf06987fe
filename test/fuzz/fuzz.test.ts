import os from 'node:os';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { temporaryFolder } from '../support/routes.js';
import { targets, trial } from './campaign.js';

// A short run, which keeps `npm run fuzz` working.
test.for(Object.keys(targets(ROOT, os.tmpdir())))(
  'changed %s input fails cleanly',
  async (name) => {
    const target = targets(ROOT, temporaryFolder())[name];
    for (let seed = 1; seed <= 15; seed++) {
      const { input, run } = trial(target, seed, { growth: false });
      expect(await run(), input).toBeUndefined();
    }
  },
);
