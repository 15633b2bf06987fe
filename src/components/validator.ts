import * as z from 'zod';
import { defineComponent } from '../core/definitions.js';
import { validatorOptions } from '../support/documents/validation.js';
import { xmlValidator } from '../support/xml/validator.js';

const XSD = 'http://www.w3.org/2001/XMLSchema';
const RELAX_NG = 'http://relaxng.org/ns/structure/1.0';

export const validator = defineComponent({
  name: 'validator',
  summary: 'Checks XML against an XML Schema, and fails the message if it does not fit.',
  example: '- to: validator:order.xsd',
  path: 'resourceUri',
  options: validatorOptions
    .extend({
      schemaLanguage: z.enum([XSD, RELAX_NG]).default(XSD).describe('The kind of schema.'),
    })
    .meta({ tuning: ['lazyStartProducer', 'useSharedSchema'] }),
  producer: (given, endpoint) =>
    xmlValidator(
      given.schemaLanguage === XSD ? 'XsdValidator' : 'RelaxNGValidator',
      given,
      endpoint,
    ),
});
