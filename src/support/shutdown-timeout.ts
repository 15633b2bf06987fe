import * as z from 'zod';
import { defineSetting } from '../core/definitions.js';

export const shutdownTimeout = defineSetting({
  key: 'camel.main.shutdownTimeout',
  summary: 'Seconds that a shutdown waits for messages under way.',
  schema: z.int().min(0).default(45),
});
