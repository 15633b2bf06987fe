import * as z from 'zod';
import type { EndpointContext } from '../core/context.js';
import { defineComponent } from '../core/definitions.js';
import { LoadError } from '../core/problems.js';
import { doNothing } from '../core/processor.js';
import { entryOfRoute } from '../support/kamelets/source-policy.js';
import { compileCall, compileSource, type KameletUse, sinkOf } from '../support/kamelets/use.js';

const OPTIONS = z
  .object({
    templateId: z.string().min(1).describe('The name of a Kamelet or routeTemplate.'),
    routeId: z.string().optional().describe('Names this use in camel.kamelet.* properties.'),
    location: z.string().optional().describe("Folders to look in for the Kamelet's file."),
    noErrorHandler: z
      .boolean()
      .default(false)
      .describe("Keeps the route's error handler from the Kamelet's own steps."),
  })
  .meta({ tuning: ['lazyStartProducer'] });

function useOf(options: z.output<typeof OPTIONS>, endpoint: EndpointContext): KameletUse {
  const { extraParameters, dynamic } = endpoint;
  const { templateId, routeId, location, noErrorHandler } = options;
  if (
    dynamic &&
    location !== undefined &&
    location !== endpoint.property('camel.component.kamelet.location')
  )
    throw new LoadError('invalid-value', 'A dynamic URI cannot give the location of a Kamelet.');
  return { templateId, routeId, location, noErrorHandler, parameters: extraParameters, dynamic };
}

export const kamelet = defineComponent({
  name: 'kamelet',
  summary: 'Uses a Kamelet as a source, an action or a sink. Other options are its parameters.',
  example: `- from:
    uri: kamelet:timer-source
    parameters: {message: Hello, period: 5000}
    steps:
      - to: kamelet:log-sink`,
  path: 'templateId/routeId',
  lenient: true,
  options: OPTIONS,

  producer(options, endpoint) {
    if (options.templateId !== 'sink') return compileCall(useOf(options, endpoint), endpoint);
    const next = sinkOf(endpoint);
    // A template that is only being checked belongs to no route.
    if (next || endpoint.info.id === '') return next ?? doNothing;
    throw new LoadError('invalid-uri', 'kamelet:sink has a meaning only within a Kamelet.');
  },

  consumer(options, endpoint) {
    if (options.templateId === 'source')
      throw new LoadError('invalid-uri', 'kamelet:source has a meaning only within a Kamelet.');
    const entry = entryOfRoute(endpoint) ?? { run: doNothing };
    return compileSource(useOf(options, endpoint), endpoint, entry.run, (run) => (entry.run = run));
  },
});
