import * as z from 'zod';
import type { EndpointContext } from '../core/context.js';
import { defineComponent } from '../core/definitions.js';
import { LoadError } from '../core/problems.js';

async function uriOf(name: string, endpoint: EndpointContext): Promise<string> {
  const uri = endpoint.hasBean(name) ? await beanText(name, endpoint) : endpoint.property(name);
  if (uri === undefined)
    throw new LoadError('unresolved', `No bean or property named "${name}" holds an endpoint URI.`);
  if (!/^\s*ref:/i.test(uri)) return uri.trim();
  throw new LoadError('invalid-uri', `"${name}" must hold the URI itself, not another ref.`);
}

async function beanText(name: string, endpoint: EndpointContext): Promise<string | undefined> {
  const bean = await endpoint.bean(name);
  return !bean.isUserCode && typeof bean.value === 'string' ? bean.value : undefined;
}

export const ref = defineComponent({
  name: 'ref',
  summary: 'Stands for the endpoint whose URI a java.lang.String bean or a property holds.',
  example: `- beans:
    - {name: audit, type: java.lang.String, constructors: {0: "log:audit"}}
- from:
    uri: direct:orders
    steps:
      - to: ref:audit`,
  path: 'name',
  options: z
    .object({ name: z.string().min(1).describe('The bean or property.') })
    .meta({ tuning: ['lazyStartProducer'] }),
  producer: async ({ name }, endpoint) => endpoint.producer(await uriOf(name, endpoint)),
  consumer: async ({ name }, endpoint) => endpoint.consumer(await uriOf(name, endpoint)),
  poller: async ({ name }, endpoint) => endpoint.poller(await uriOf(name, endpoint)),
});
