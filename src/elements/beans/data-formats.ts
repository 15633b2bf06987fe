import * as z from 'zod';
import { defineElement } from '../../core/definitions.js';
import { dataFormat } from '../../core/options.js';
import { namedFormats } from '../../support/beans/named-formats.js';

export const dataFormats = defineElement({
  name: 'dataFormats',
  summary: 'Declares data formats once, for `custom` to name by their ids.',
  example: `- dataFormats:
    - json: {id: pretty, prettyPrint: true}`,
  options: z
    .object({
      dataFormats: z
        .array(z.object({ format: dataFormat() }).meta({ camelModel: 'dataFormats' }))
        .default([])
        .describe('The formats, each with an id.'),
    })
    .meta({ shorthand: 'dataFormats' }),
  declare(options, load) {
    const formats = namedFormats(load);
    for (const { format } of options.dataFormats) {
      const { at, name } = format;
      const { id } = format.options as { id?: string };
      if (id === undefined) load.error('missing-option', `${name} needs an "id" here.`, { at });
      else if (formats.has(id)) load.error('duplicate', `Two formats have the id "${id}".`, { at });
      else formats.set(id, format);
    }
  },
});
