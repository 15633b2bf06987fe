import * as z from 'zod';
import { defineElement } from '../../core/definitions.js';
import { type Node, nodeOf } from '../../core/nodes.js';
import { unread } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { placeOf } from '../../core/source.js';
import { didYouMean } from '../../core/suggest.js';
import { fillIn, hideSecrets, templatesOf, withEntries } from '../../support/templates/template.js';

export const templatedRoute = defineElement({
  name: 'templatedRoute',
  summary: 'Makes a route from a routeTemplate.',
  example: `- routeTemplate:
    id: ticker
    parameters:
      - name: text
    from:
      uri: timer:tick
      steps:
        - log: "{{text}}"
- templatedRoute:
    routeTemplateRef: ticker
    parameters:
      - {name: text, value: Tock}`,
  options: z.object({
    routeTemplateRef: z.string().describe("The template's id."),
    routeId: z.string().optional().describe("The new route's id."),
    prefixId: z.string().optional().describe("Goes before the ids of the route's steps."),
    group: z.string().optional().describe("The new route's group."),
    parameters: z
      .array(
        z
          .object({
            name: z.string().describe("The parameter's name."),
            value: z.string().describe('Its value.'),
          })
          .meta({ camelModel: 'templatedRouteParameter' }),
      )
      .default([])
      .meta({ aliases: ['parameter'] })
      .describe("The values of the template's parameters."),
    beans: z
      .array(unread())
      .default([])
      .meta({ aliases: ['bean'] })
      .describe('More beans for this route alone.'),
  }),
  async addRoutes(options, load) {
    const { routeTemplateRef: ref } = options;
    const templates = templatesOf(load);
    const template = templates.get(ref);
    if (!template) {
      // One that is faulty has been reported.
      if (load.elements.some((other) => other.name === 'routeTemplate' && other.options.id === ref))
        return;
      const message = `No routeTemplate has the id "${ref}".${didYouMean(ref, templates.keys())}`;
      throw new LoadError('unresolved', message, { option: 'routeTemplateRef' });
    }
    const given = options.parameters.map(
      (parameter) => [parameter.name, parameter.value, { in: parameter, option: 'name' }] as const,
    );
    const { values, missing } = fillIn(template, given, () => undefined, load);
    if (missing.length > 0)
      throw new LoadError(
        'missing-option',
        `The template "${ref}" needs a value for: ${missing.join(', ')}.`,
      );
    hideSecrets(template.parameters, values, load);
    const written = (option: 'routeId' | 'prefixId' | 'group'): Node | undefined =>
      options[option] === undefined
        ? undefined
        : nodeOf(options[option], placeOf(options, option) ?? load.at, true);
    const route = withEntries(template.route, {
      id: written('routeId'),
      nodePrefixId: written('prefixId'),
      group: written('group'),
    });
    await load.addRoute(route, values, [...template.beans, ...options.beans]);
  },
});
