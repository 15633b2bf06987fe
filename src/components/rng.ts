import { defineComponent } from '../core/definitions.js';
import { LoadError } from '../core/problems.js';
import { validatorOptions } from '../support/documents/validation.js';
import { xmlValidator } from '../support/xml/validator.js';

export const rng = defineComponent({
  name: 'rng',
  summary: 'Checks XML against a RELAX NG schema, and fails the message if it does not fit.',
  example: '- to: rng:order.rng',
  path: 'resourceUri',
  options: validatorOptions.extend({}).meta({ tuning: ['lazyStartProducer'] }),
  producer(given, endpoint) {
    if (given.resourceUri.endsWith('.rnc')) {
      const message =
        'The compact syntax is not read. Convert the schema to the XML syntax (.rng).';
      throw new LoadError('unsupported', message);
    }
    return xmlValidator('RelaxNGValidator', given, endpoint);
  },
});
