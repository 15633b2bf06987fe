import * as z from 'zod';
import { defineSetting } from '../../core/definitions.js';

export const download = defineSetting({
  key: 'camelts.download',
  summary: 'Whether `run` may install the optional packages that the routes need.',
  schema: z.boolean().default(true),
});

export const packageCache = defineSetting({
  key: 'camelts.packageCache',
  summary:
    "The folder that optional packages are installed in; by default camelts/packages in the user's cache folder.",
  schema: z.string().optional(),
});
