import * as z from 'zod';
import { defineComponent } from '../core/definitions.js';
import { LoadError } from '../core/problems.js';
import { withValue } from '../core/processor.js';
import { percentDecode } from '../core/uri.js';

/** A plus sign is a space only in a script that was URL-encoded. */
function urlDecoded(text: string): string {
  return /%[\da-f]{2}/i.test(text) ? percentDecode(text.replaceAll('+', ' ')) : text;
}

export const languageComponent = defineComponent({
  name: 'language',
  summary: 'Evaluates a script in any expression language, and makes the result the body.',
  example: '- to: "language:simple:Dear ${body}"',
  path: 'languageName:resourceUri',
  options: z
    .object({
      languageName: z.string().describe('The language.'),
      resourceUri: z
        .string()
        .optional()
        .describe('The script, or a file that holds it: `resource:file:letter.txt`.'),
      script: z.string().optional().describe('The script, as an option.'),
      transform: z.boolean().default(true).describe('Whether the result becomes the body.'),
      binary: z.boolean().default(false).describe("With constant: gives the file's bytes."),
      resultType: z.string().optional().describe('The Java type to convert the result to.'),
    })
    .meta({ tuning: ['contentCache', 'cacheScript', 'allowContextMapAll', 'lazyStartProducer'] }),

  async producer(options, endpoint) {
    const { languageName, resourceUri, script, resultType, transform } = options;
    const written = script ?? (resourceUri && urlDecoded(resourceUri));
    if (written === undefined)
      throw new LoadError(
        'missing-option',
        'language needs a script, as in language:simple:Hello.',
      );
    if (endpoint.dynamic)
      throw new LoadError(
        'invalid-uri',
        'A script cannot stand in a URI that is computed from a message.',
      );
    const isFile = script === undefined && /^(resource|file|classpath):/.test(written);
    const location = written.replace(/^(resource:)?/, 'resource:');
    if (options.binary) {
      if (!isFile || languageName !== 'constant')
        throw new LoadError('invalid-value', 'binary needs language:constant with a file.');
      const { bytes } = endpoint.resource(location);
      return (exchange) => {
        if (transform) exchange.body = Buffer.from(bytes);
      };
    }
    const model = await endpoint.inline(languageName, {
      expression: isFile ? location : written,
      trim: false,
      ...(resultType === undefined ? {} : { resultType }),
    });
    return withValue(endpoint.expression(model), (exchange, result) => {
      if (transform) exchange.body = result ?? null;
    });
  },
});
