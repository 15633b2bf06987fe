import type { ErrorObject } from 'ajv';
import { defineComponent } from '../../core/definitions.js';
import { toPlain } from '../../core/java/json.js';
import { filesAtLoad, filesAtRun } from '../../support/documents/files.js';
import { jsonReader } from '../../support/documents/json-input.js';
import {
  validating,
  ValidationFailure,
  validatorOptions,
} from '../../support/documents/validation.js';
import { compileSchema } from './schema.js';

const PACKAGE = 'org.apache.camel.component.jsonvalidator';
const FAILURE = `${PACKAGE}.JsonValidationException`;

function complaint({ instancePath, message, params }: ErrorObject): string {
  const place = instancePath.replace(/\/(\d+)(?=\/|$)/g, '[$1]').replaceAll('/', '.');
  const detail: unknown =
    params.allowedValues ??
    params.allowedValue ??
    params.additionalProperty ??
    params.unevaluatedProperty;
  return `$${place}: ${message}${detail === undefined ? '' : ` ${JSON.stringify(detail)}`}`;
}

export const jsonValidator = defineComponent({
  name: 'json-validator',
  summary: 'Checks JSON against a JSON Schema, and fails the message if it does not fit.',
  example: '- to: json-validator:order.schema.json',
  path: 'resourceUri',
  options: validatorOptions.extend({}).meta({
    tuning: ['lazyStartProducer', 'contentCache', 'allowContextMapAll', 'useDefaultObjectMapper'],
  }),
  async producer(given, endpoint) {
    const files = endpoint.dynamic ? filesAtRun(endpoint) : filesAtLoad(endpoint);
    const main = files.read(given.resourceUri);
    const fits = await endpoint.local(`json schema ${main.path}`, () =>
      compileSchema(main, files, endpoint),
    );
    const read = jsonReader(endpoint);
    const errorsIn = (...input: Parameters<typeof read>): string[] => {
      let value: unknown;
      try {
        value = toPlain(read(...input));
      } catch (error) {
        return [`Malformed JSON: ${(error as Error).message}`];
      }
      return fits(value) ? [] : (fits.errors ?? []).map(complaint);
    };
    return validating(
      given,
      (part) => `${PACKAGE}.NoJson${part}ValidationException`,
      (value, exchange) => {
        const errors = errorsIn(value, exchange);
        if (errors.length > 0) throw new ValidationFailure(FAILURE, given.resourceUri, errors);
      },
    );
  },
});
