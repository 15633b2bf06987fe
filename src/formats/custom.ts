import * as z from 'zod';
import type { RouteContext } from '../core/context.js';
import { defineFormat, type FormatDirection } from '../core/definitions.js';
import { LoadError } from '../core/problems.js';
import type { Processor } from '../core/processor.js';
import { compileInvocation, resultAsBody } from '../support/beans/invoke.js';
import { formatByName, namedFormats } from '../support/beans/named-formats.js';

const where = { option: 'ref' };

/** A ref is an id of `dataFormats`, else a bean, else the name of a format with its defaults. */
async function compile(
  ref: string,
  direction: FormatDirection,
  route: RouteContext,
): Promise<Processor> {
  const name = ref.replace(/^#(bean:)?/, '');
  const declared = namedFormats(route).get(name);
  if (declared && declared.name !== 'custom') return route.format(declared, direction);
  const target = declared ? String(declared.options.ref) : ref;
  if (!declared && !route.hasBean(name) && route.defines('formats', name)) {
    // The routes that name Excel this way come from a platform where it runs the other way round.
    const options = name === 'excel' ? { reversed: true } : {};
    return formatByName(name, options, direction, route);
  }
  const bean = await route.bean(target, where);
  if (bean.isUserCode)
    return resultAsBody(
      await compileInvocation(bean, { method: direction, scope: 'Singleton' }, route, where),
    );
  // A built-in bean has a processor for each direction.
  const format = bean.value as Partial<Record<FormatDirection, Processor>> | null;
  const processor = format?.[direction]?.bind(format);
  if (processor) return processor;
  throw new LoadError('invalid-value', `${bean.className} is not a data format.`, where);
}

export const custom = defineFormat({
  name: 'custom',
  summary:
    'A format by name: one of `dataFormats`, or a bean with the methods marshal and unmarshal.',
  example: `- dataFormats:
    - json: {id: pretty, prettyPrint: true}
- from:
    uri: direct:show
    steps:
      - marshal: {custom: {ref: pretty}}`,
  options: z
    .object({ ref: z.string().describe("The format's id, or a bean.") })
    .meta({ shorthand: 'ref' }),
  marshal: ({ ref }, route) => compile(ref, 'marshal', route),
  unmarshal: ({ ref }, route) => compile(ref, 'unmarshal', route),
});
