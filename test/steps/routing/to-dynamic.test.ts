import http from 'node:http';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parseUri } from '../../../src/core/uri.js';
import { maskExpressions, uriFiller } from '../../../src/steps/routing/uri-template.js';
import { startSteps, validateRoutes } from '../../support/routes.js';
import { from, setBody, startWatched } from '../../support/steps.js';

const fill = (template, ...values) => uriFiller(maskExpressions(template).masked)(values);

async function echoServer() {
  const server = http.createServer((request, response) => response.end(request.url));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

describe('a computed URI', () => {
  it.each(['x:a?q=${v}&z=1', 'x:a?q=RAW(${v})&z=1'])(
    'keeps any value one value in %s',
    (template) => {
      const awkward = fc.constantFrom(
        '&',
        '=',
        '?',
        '%20',
        '+',
        ' ',
        'RAW(',
        ')',
        '{{a}}',
        '\0',
        'é😀',
      );
      fc.assert(
        fc.property(fc.string({ unit: awkward }), (text) => {
          const { query } = parseUri(fill(template, text));
          expect(query.map(({ name, value }) => [name, value])).toEqual([
            ['q', text],
            ['z', '1'],
          ]);
        }),
        { seed: 2 },
      );
    },
  );

  it.each([
    ['${v}', 'direct:a?block=false', 'direct:a?block=false'],
    ['${v}?b=2', 'x:y?a=1', 'x:y?a=1&b=2'],
    ['x:y?${v}', 'a=1&b=2', 'x:y?a=1&b=2'],
    ['http://shop.test/a/${v}', 'b/c?d#e', 'http://shop.test/a/b/c%3Fd%23e'],
    ['http://shop.test:80${v}', '/a?b', 'http://shop.test:80/a%3Fb'],
    ['http://${v}/a', 'shop.test:81', 'http://shop.test:81/a'],
    ['http://api-${v}.shop.test/a', 'eu', 'http://api-eu.shop.test/a'],
    ['http://shop.test:${v}/a', '81', 'http://shop.test:81/a'],
  ])('fills %s with %s', (template, value, uri) => {
    expect(fill(template, value)).toBe(uri);
  });

  it.each([
    ['http://shop.test${v}', '.other.test/'],
    ['http://shop.test:80${v}', '@other.test'],
    ['http://${v}.shop.test/a', 'other.test/'],
    ['http://shop.test:${v}/a', 'x@other.test'],
  ])('does not let %s change its host to %s', (template, value) => {
    expect(() => fill(template, value)).toThrow('would change the host');
  });
});

describe('toD', () => {
  it.each([
    (base) => ({ toD: `${base}/find/\${header.id}?q=\${header.q}` }),
    (base) => ({ toD: { uri: `${base}/find/\${header.id}`, parameters: { q: '${header.q}' } } }),
    (base) => ({ enrich: { simple: `${base}/find/\${header.id}?q=\${header.q}` } }),
    (base) => ({ recipientList: { simple: `${base}/find/\${header.id}?q=\${header.q}` } }),
  ])('sends values as text (%#)', async (step) => {
    const base = await echoServer();
    const { ask } = await startSteps([step(base)]);
    const q = 'RAW(a&httpMethod=PUT,+{{b}}${body})';
    const url = new URL(await ask(null, { id: '7,x?y', q }), base);
    expect([url.pathname, ...url.searchParams]).toEqual(['/find/7,x%3Fy', ['q', q]]);
  });

  it('takes a whole URI from the message, within allowedSchemes', async () => {
    const { ask, seen } = await startWatched([
      from('direct:in', { toD: { uri: '${body}', allowedSchemes: 'watch' } }),
    ]);
    await ask('direct:in', 'watch:it');
    await ask('direct:in', null);
    await expect(ask('direct:in', 'log:it')).rejects.toThrow('not among the allowedSchemes');
    expect(seen).toEqual(['it watch:it']);
  });

  it('skips an invalid endpoint only when asked to', async () => {
    const { ask } = await startWatched([
      from('direct:strict', { toD: '${body}:x' }),
      from('direct:lenient', { toD: { uri: '${body}:x', ignoreInvalidEndpoint: true } }),
    ]);
    await expect(ask('direct:strict', 'absent')).rejects.toThrow('absent');
    expect(await ask('direct:lenient', 'absent')).toBe('absent');
  });

  it.each([
    ['dirct:${body}', ['unknown-component']],
    ['direct:${body}?blok=${header.b}', ['unknown-option']],
    ['direct:${body}?timeout=soon', ['invalid-value']],
    ['direct:${bdy}', ['invalid-expression']],
    ['direct:${body}?timeout=${header.t}&${header.more}', []],
    ['controlbus:${body}', []],
    ['file:out?fileName=${header.name}', []],
  ])('checks the fixed parts of %s', async (uri, codes) => {
    const found = await validateRoutes(JSON.stringify([from('direct:in', { toD: uri })]));
    expect(found.map(({ code }) => code)).toEqual(codes);
  });
});

describe('variables around a call', () => {
  const service = from(
    'direct:service',
    { setHeader: { name: 'by', constant: 'desk' } },
    setBody('re ${body}'),
  );
  const transfer = { variableSend: 'q', variableReceive: 'a' };

  it.each([
    { to: { uri: 'direct:service', ...transfer } },
    { toD: { uri: 'direct:${body}', ...transfer } },
    { enrich: { simple: 'direct:${body}', ...transfer } },
  ])('leave the message as it was: %j', async (call) => {
    const show = setBody('${body}|${header.by}|${variable.a}|${variable.header:a.by}');
    const { ask } = await startWatched([
      from('direct:in', { setVariable: { name: 'q', constant: 'Q' } }, call, show),
      service,
    ]);
    expect(await ask('direct:in', 'service')).toBe('service||re Q|desk');
  });

  it('take the incoming body of a route', async () => {
    const steps = [setBody('[${body}] ${variable.got}')];
    const { ask } = await startWatched([
      { from: { uri: 'direct:in', variableReceive: 'got', steps } },
    ]);
    expect(await ask('direct:in', 'm')).toBe('[] m');
  });
});
