import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { duration } from '../../core/options.js';
import { noteUnshared } from '../../state/unshared.js';

export const sample = defineStep({
  name: 'sample',
  summary: 'Lets one message through for each period or count, and stops the rest.',
  example: '- sample: {samplePeriod: 5s}',
  options: z
    .object({
      samplePeriod: duration().min(1).default(1000).describe('The least time between two samples.'),
      messageFrequency: z.int().min(1).optional().describe('Takes every nth message instead.'),
    })
    .meta({ shorthand: 'samplePeriod' }),
  compile({ samplePeriod, messageFrequency }, route) {
    noteUnshared(route, 'Each process would take samples of its own.');
    let count = 0;
    let lastSample = -Infinity;
    function isSample(): boolean {
      if (messageFrequency !== undefined) return ++count % messageFrequency === 0;
      const now = Date.now();
      if (now < lastSample + samplePeriod) return false;
      lastSample = now;
      return true;
    }
    return (exchange) => {
      if (!isSample()) exchange.stopped = true;
    };
  },
});
