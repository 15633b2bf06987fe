import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { defineBeanType, defineComponent, defineStep } from '../../src/core/definitions.js';
import { nodeOf } from '../../src/core/nodes.js';
import { startRoutes, validateRoutes } from '../support/routes.js';

const pool = defineBeanType({
  name: 'com.acme.Pool',
  summary: '',
  implements: ['javax.sql.DataSource'],
  constructorOptions: ['url', 'size'],
  options: z.object({
    url: z.string(),
    size: z.int().default(1),
    parent: z.string().optional(),
    extra: z.record(z.string(), z.string()).optional(),
  }),
  create: async ({ parent, ...rest }, context) => ({
    ...rest,
    parent: parent && (await context.bean(parent, { option: 'parent' })).value,
  }),
});

const show = defineStep({
  name: 'show',
  summary: '',
  options: z.object({ ref: z.string().optional() }).meta({ shorthand: 'ref' }),
  async compile({ ref }, route) {
    const bean = await (ref ? route.bean(ref) : route.onlyBean('javax.sql.DataSource'));
    return (exchange) => void (exchange.body = bean?.value);
  },
});

const plugins = [{ beanTypes: { [pool.name]: () => pool }, steps: { show: () => show } }];
const showing = (ref, beans = '') =>
  `- from: {uri: "direct:a", steps: [{show: ${JSON.stringify(ref)}}]}\n- beans:\n${beans}`;
const valueOf = async (routes, properties) =>
  (await (await startRoutes(routes, { plugins, properties })).send('direct:a')).body;

describe('built-in bean types', () => {
  const db = '  - {name: db, type: com.acme.Pool, properties: {url: u, extra.a.b: c}}\n';

  it.each(['db', '#db', '#bean:db', '#type:javax.sql.DataSource', {}])('finds %j', async (ref) => {
    expect(await valueOf(showing(ref, db))).toEqual({ url: 'u', size: 1, extra: { 'a.b': 'c' } });
  });

  it('takes constructor arguments in a reference', async () => {
    expect(await valueOf(showing("#class:com.acme.Pool('a,b', 3)"))).toEqual({
      url: 'a,b',
      size: 3,
    });
  });

  it('reads camel.beans.*, with references to other beans', async () => {
    const properties = {
      'camel.beans.p': '#class:com.acme.Pool',
      'camel.beans.p.url': 'x',
      'camel.beans.p.parent': '#bean:db',
    };
    expect(await valueOf(showing('p', db), properties)).toMatchObject({ parent: { url: 'u' } });
  });

  it('reports a fault once, at the declaration', async () => {
    const beans = '  - {name: db, type: com.acme.Pool, properties: {url: u, size: big}}';
    expect(await validateRoutes(showing('db', beans), { plugins })).toMatchObject([
      { code: 'invalid-value', line: 3, column: 64 },
    ]);
  });

  it('refuses a circle of beans', async () => {
    const bean = (name, parent) =>
      `  - {name: ${name}, type: com.acme.Pool, properties: {url: u, parent: "#${parent}"}}\n`;
    const found = await validateRoutes(showing('a', bean('a', 'b') + bean('b', 'a')), { plugins });
    expect(found).toMatchObject([{ message: 'The bean "a" depends on itself.' }]);
  });

  it('keeps a value over a reload until its declaration changes', async () => {
    const routes = (first) =>
      showing(
        'n',
        `  - {name: n, type: java.util.concurrent.atomic.AtomicInteger, constructors: {0: ${first}}}`,
      );
    const { send, reload } = await startRoutes(routes(5), { plugins });
    const next = async () => (await send('direct:a')).body.incrementAndGet();
    expect(await next()).toBe(6);
    await reload(routes(5));
    expect(await next()).toBe(7);
    await reload(routes(50));
    expect(await next()).toBe(51);
  });

  it('restarts a consumer only when its bean has changed', async () => {
    const starts = [];
    const watch = defineComponent({
      name: 'watch',
      summary: '',
      path: 'ref',
      options: z.object({ ref: z.string() }),
      async consumer({ ref }, endpoint) {
        const { value } = await endpoint.bean(ref);
        return { start: () => void starts.push(value.url), stop: () => undefined };
      },
    });
    const routes = (url) =>
      `- from: {uri: "watch:db"}\n- beans: [{name: db, type: com.acme.Pool, properties: {url: ${url}}}]`;
    const { reload } = await startRoutes(routes('a'), {
      plugins: [...plugins, { components: { watch: () => watch } }],
    });
    await reload(routes('a'));
    await reload(routes('b'));
    expect(starts).toEqual(['a', 'b']);
  });

  it('gives each added route its own local beans', async () => {
    const feature = async (load) => {
      const bean = { name: 'db', type: 'com.acme.Pool', properties: { url: '{{id}}' } };
      for (const [id, ref] of [
        ['a', 'db'],
        ['b', '#bean:{{db}}'],
      ]) {
        const route = { from: { uri: `direct:${id}`, steps: [{ show: ref }] } };
        await load.addRoute(nodeOf(route, load.at), new Map([['id', id]]), [nodeOf(bean, load.at)]);
      }
    };
    const { send } = await startRoutes('[]', { plugins: [...plugins, { features: [feature] }] });
    expect((await send('direct:a')).body.url).toBe('a');
    expect((await send('direct:b')).body.url).toBe('b');
  });
});
