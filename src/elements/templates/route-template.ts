import { defineElement } from '../../core/definitions.js';
import { LoadError } from '../../core/problems.js';
import { fileAndLine } from '../../core/source.js';
import {
  type Template,
  TEMPLATE_OPTIONS,
  templateOf,
  templatesOf,
} from '../../support/templates/template.js';
import type { RouteContext } from '../../core/context.js';

export const routeTemplate = defineElement({
  name: 'routeTemplate',
  summary: 'A route with parameters, which templatedRoute or a kamelet: endpoint fills in.',
  example: `- routeTemplate:
    id: greeter
    parameters:
      - name: language
      - {name: greeting, defaultValue: Hello}
    from:
      uri: "direct:greet-{{language}}"
      steps:
        - setBody: {simple: "{{greeting}} \${body}"}`,
  options: TEMPLATE_OPTIONS,
  async declare(options, load) {
    const templates = templatesOf(load);
    const earlier = templates.get(options.id);
    if (earlier) {
      const message = `The template or Kamelet "${options.id}" is also at ${fileAndLine(earlier.at)}.`;
      throw new LoadError('duplicate', message, { option: 'id' });
    }
    const template = templateOf(options, load.at);
    templates.set(template.id, template);
    await load.checkUnused((route) => checkWithDefaults(template, route));
  },
});

/** Whatever depends on a parameter that has no default stays unchecked. */
async function checkWithDefaults(template: Template, outside: RouteContext): Promise<void> {
  const defaults = template.parameters.flatMap(({ name, default: value }) =>
    value === undefined ? [] : [[name, value] as const],
  );
  const route = await outside.embed(template.route, new Map(defaults), template.beans);
  const { from, steps } = route.model;
  route.pipeline(steps);
  if (!/^kamelet:(\/\/)?source\b/.test(from.uri)) await route.consumer(from);
}
