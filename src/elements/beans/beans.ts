import * as z from 'zod';
import { BEAN_DECLARATION } from '../../core/bean-declaration.js';
import { defineElement } from '../../core/definitions.js';

export const beans = defineElement({
  name: 'beans',
  summary: 'Declares named objects for routes to use: your own classes, or built-in ones.',
  example: `- beans:
    - name: counter
      type: java.util.concurrent.atomic.AtomicInteger
      constructors: {0: 100}`,
  options: z
    .object({
      beans: z
        .array(BEAN_DECLARATION)
        .default([])
        .meta({ aliases: ['bean'] })
        .describe('The beans.'),
    })
    .meta({ shorthand: 'beans' }),
  declare(options, load) {
    for (const declaration of options.beans) load.declareBean(declaration);
  },
});
