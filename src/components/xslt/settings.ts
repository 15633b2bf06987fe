import * as z from 'zod';
import { defineSetting } from '../../core/definitions.js';

export const stylesheetCache = defineSetting({
  key: 'camelts.stylesheetCache',
  summary:
    "The folder that compiled XSLT stylesheets are kept in, or `off`; by default camelts/stylesheets in the user's cache folder.",
  schema: z.string().optional(),
});
