import * as z from 'zod';
import { defineComponent } from '../core/definitions.js';
import { LoadError } from '../core/problems.js';
import { formatByName, namedFormats } from '../support/beans/named-formats.js';

/** In a URI, Camel names a format by its library. */
const BY_LIBRARY = new Map<string, readonly [name: string, options?: object]>([
  ['jackson', ['json']],
  ['json-jackson', ['json']],
  ['gson', ['json', { library: 'Gson' }]],
  ['jsonb', ['json']],
  ['fastjson', ['json']],
  ['snakeYaml', ['yaml']],
  ['jacksonxml', ['jacksonXml']],
  ['zipfile', ['zipFile']],
  ['tarfile', ['tarFile']],
]);

export const dataformat = defineComponent({
  name: 'dataformat',
  summary: "Marshals or unmarshals the body. The URI's other options are those of the format.",
  example: '- to: "dataformat:csv:unmarshal?delimiter=;&useMaps=true"',
  path: 'name:operation',
  lenient: true,
  options: z
    .object({
      name: z.string().describe('A format, an id of `dataFormats`, or a bean.'),
      operation: z.enum(['marshal', 'unmarshal']).describe('The direction.'),
    })
    .meta({ tuning: ['lazyStartProducer'] }),

  producer({ name, operation }, endpoint) {
    const given = Object.fromEntries(endpoint.extraParameters);
    const isDeclared = namedFormats(endpoint).has(name) || endpoint.hasBean(name);
    if (!isDeclared) {
      const [format, preset] = BY_LIBRARY.get(name) ?? [name];
      return formatByName(format, { ...preset, ...given }, operation, endpoint);
    }
    if (endpoint.extraParameters.length > 0)
      throw new LoadError(
        'unsupported',
        `Give the options of "${name}" where it is declared, not in the URI.`,
      );
    return formatByName('custom', { ref: name }, operation, endpoint);
  },
});
