import type * as z from 'zod';
import type { EndpointContext } from '../../core/context.js';
import type { Processor } from '../../core/processor.js';
import { validating, ValidationFailure, type validatorOptions } from '../documents/validation.js';
import { asLibxmlNodes } from './estimates.js';
import { xmlText } from './input.js';
import { loadSchema, type SchemaLanguage } from './schema.js';

const PACKAGE = 'org.apache.camel.support.processor.validation';

export async function xmlValidator(
  language: SchemaLanguage,
  given: z.output<typeof validatorOptions>,
  endpoint: EndpointContext,
): Promise<Processor> {
  const check = await loadSchema(language, given.resourceUri, endpoint);
  return validating(
    given,
    (part) => `${PACKAGE}.NoXml${part}ValidationException`,
    (value, exchange) => {
      const errors = check(xmlText(value, exchange, asLibxmlNodes));
      if (errors.length > 0)
        throw new ValidationFailure(
          `${PACKAGE}.SchemaValidationException`,
          given.resourceUri,
          errors,
        );
    },
  );
}
