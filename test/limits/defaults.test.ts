import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fill, MB, OK, route, serve } from './support.js';

const laughs = (line) => Array.from({ length: 12 }, (_, level) => line(level + 1, level)).join('');
const ENTITIES = laughs((name, inner) => `<!ENTITY e${name} "${`&e${inner};`.repeat(9)}">`);
const ALIASES = laughs((name, inner) => `a${name}: &a${name} [${`*a${inner},`.repeat(9)}]\n`);

test('input past a default limit is refused by name, and the process goes on', async () => {
  const reading = (name, format) => route(`platform-http:/${name}`, { unmarshal: format }, OK);
  const server = await serve([
    ...['json', 'jacksonXml', 'yaml', 'csv'].map((name) => reading(name, { [name]: {} })),
    route('platform-http:/xpath', { setBody: { xpath: 'count(/*)' } }),
    route('platform-http:/gzip', { unmarshal: { gzipDeflater: {} } }, { unmarshal: { json: {} } }),
  ]);
  const cases = [
    ['/json', `[${fill('{},', 16 * MB)}0]`, /messageMemory/],
    ['/json', fill('[', MB), /deeper than the limit.*jsonNesting/],
    ['/xpath', `<a>${fill('<b/>', 8 * MB)}</a>`, /messageMemory/],
    ['/xpath', fill('<a>', MB), /xmlNesting/],
    ['/xpath', `<!DOCTYPE a [<!ENTITY e0 "x">${ENTITIES}]><a>&e12;</a>`, /xmlEntityExpansion/],
    ['/jacksonXml', fill('<a>', MB), /documentNesting/],
    ['/yaml', fill('[', 2 * MB), /documentNesting/],
    ['/yaml', `a0: &a0 [x]\n${ALIASES}`, /aliases/],
    ['/csv', fill('a\n', 4 * MB), /messageMemory/],
    ['/gzip', gzipSync(fill('[],', 16 * MB)), /messageMemory/],
  ];
  for (const [path, body, reason] of cases) {
    server.stdout = '';
    expect(await server.post(path, body), path).toBe(500);
    await server.waitFor(reason);
  }
  await server.expectHealthy();
});

test('routes that call themselves are stopped, however they do it', async () => {
  const server = await serve([
    route('platform-http:/call', { toD: 'direct:${body}' }),
    route('direct:computed', { toD: 'direct:${body}' }),
    route('direct:kamelet', { to: 'kamelet:again' }),
    { routeTemplate: { id: 'again', ...route('kamelet:source', { to: 'direct:kamelet' }) } },
    route('direct:twice', {
      multicast: { steps: [{ to: 'direct:twice' }, { to: 'direct:twice' }] },
    }),
    route('direct:queued', { to: 'seda:queued?timeout=200' }),
    route('seda:queued', { to: 'direct:queued' }),
  ]);
  for (const name of ['computed', 'kamelet', 'twice', 'queued']) {
    server.stdout = '';
    expect(await server.post('/call', name), name).toBe(500);
    await server.waitFor(name === 'queued' ? /not received within/ : /routeDepth/);
  }
  await server.expectHealthy();
});
