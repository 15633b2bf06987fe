import * as z from 'zod';
import { defineSetting } from '../../core/definitions.js';

export const kameletDir = defineSetting({
  key: 'camelts.kameletDir',
  summary: 'Folders of local Kamelets, with commas between. --local-kamelet-dir sets it.',
  schema: z.string().default(''),
});
