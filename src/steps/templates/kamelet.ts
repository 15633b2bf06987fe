import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { steps } from '../../core/options.js';
import { parseUri, unwrapRaw } from '../../core/uri.js';
import { compileCall } from '../../support/kamelets/use.js';

export const kamelet = defineStep({
  name: 'kamelet',
  summary: 'Calls a Kamelet, and runs the nested steps for each message that it hands on.',
  example: `- kamelet:
    name: insert-header-action
    parameters: {name: source, value: shop}
    steps:
      - log: "From \${header.source}"`,
  options: z
    .object({
      name: z.string().min(1).describe("The Kamelet's name, with parameters after a `?` if any."),
      parameters: z.record(z.string(), z.string()).default({}).describe('More of its parameters.'),
      steps: steps(),
    })
    .meta({ shorthand: 'name' }),
  compile(options, route) {
    const { path = '', query = [] } =
      parseUri(`kamelet:${options.name.replace(/^kamelet:/, '')}`) ?? {};
    const [templateId = '', routeId] = path.split('/');
    const parameters = [
      ...query.map(({ name, value }) => [name, value] as const),
      ...Object.entries(options.parameters).map(
        ([name, value]) => [name, unwrapRaw(value) ?? value] as const,
      ),
    ];
    const location = route.property('camel.component.kamelet.location');
    const use = {
      templateId,
      routeId,
      parameters,
      location,
      noErrorHandler: false,
      dynamic: false,
    };
    return compileCall(use, route, route.pipeline(options.steps));
  },
});
