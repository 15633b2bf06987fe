import * as z from 'zod';
import { defineSetting } from '../../core/definitions.js';

export const mostUnderWay = defineSetting({
  key: 'camelts.limits.sedaUnderWay',
  summary:
    'How many messages of one queue may wait in delay or threads steps before it holds back the rest.',
  schema: z.int().min(1).default(1000),
});
