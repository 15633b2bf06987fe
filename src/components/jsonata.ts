import * as z from 'zod';
import { defineComponent } from '../core/definitions.js';
import { writeJson } from '../core/java/json.js';
import { toJsonNode } from '../support/documents/json-node.js';
import { compileJsonata } from '../support/documents/jsonata.js';
import { loadTemplate, templateOptions } from '../support/documents/templates.js';

const form = z.enum(['Jackson', 'JsonString']).default('Jackson');

export const jsonata = defineComponent({
  name: 'jsonata',
  summary: 'Replaces a JSON body with the result of the JSONata expression in a file.',
  example: '- to: jsonata:invoice.jsonata?outputType=JsonString',
  path: 'resourceUri',
  options: templateOptions
    .extend({
      inputType: form.describe('Either way, the body may be JSON text or have been unmarshalled.'),
      outputType: form.describe('Whether the result is a JSON tree or its text.'),
      prettyPrint: z.boolean().default(false).describe('Indents the text.'),
    })
    .meta({ tuning: ['lazyStartProducer', 'allowContextMapAll'] }),
  async producer(given, endpoint) {
    const queryFor = await loadTemplate(given, endpoint, {
      headers: ['CamelJsonataTemplate', 'CamelJsonataResourceUri'],
      compile: (file) => compileJsonata(file.text, endpoint, file),
    });
    return async (exchange) => {
      const query = await queryFor(exchange);
      const result = await query(exchange.body, exchange);
      exchange.body =
        given.outputType === 'Jackson'
          ? toJsonNode(result)
          : writeJson(result, { pretty: given.prettyPrint });
    };
  },
});
