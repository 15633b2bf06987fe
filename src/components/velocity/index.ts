import { defineComponent } from '../../core/definitions.js';
import { expressionNesting } from '../../core/java/limits.js';
import { isMap, mapEntries } from '../../core/java/maps.js';
import { printValue } from '../../core/java/print.js';
import { withValue } from '../../core/processor.js';
import { filesAtRun } from '../../support/documents/files.js';
import {
  loadTemplate,
  templateNames,
  textTemplateOptions,
} from '../../support/documents/templates.js';
import { toTextOf } from './directives.js';
import { compileTemplate } from './template.js';

export const velocity = defineComponent({
  name: 'velocity',
  summary: 'Replaces the body with a Velocity template, filled from the body and headers.',
  example: '- to: velocity:letter.vm',
  path: 'resourceUri',
  options: textTemplateOptions.extend({}).meta({ tuning: ['lazyStartProducer', 'loaderCache'] }),
  async producer(given, endpoint) {
    const nesting = endpoint.setting(expressionNesting);
    const template = await loadTemplate(given, endpoint, {
      headers: ['CamelVelocityTemplate', 'CamelVelocityResourceUri'],
      compile(file, files) {
        const laterFiles = filesAtRun(endpoint, file);
        return toTextOf(
          compileTemplate(file, {
            macros: new Map(),
            templates: new Map(),
            nesting,
            files,
            laterFiles,
          }),
        );
      },
    });
    return withValue(template, (exchange, render) => {
      const names = templateNames(exchange, given.allowContextMapAll);
      const more = exchange.headers.get('CamelVelocitySupplementalContext');
      if (given.allowTemplateFromHeader && isMap(more))
        for (const [name, value] of mapEntries(more)) names.set(printValue(name), value);
      exchange.body = render(names);
      if (given.encoding) exchange.properties.set('CamelCharsetName', given.encoding);
    });
  },
});
