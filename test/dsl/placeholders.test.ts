import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startSteps, temporaryFolder, validateRoutes } from '../support/routes.js';

const properties = {
  n: '5',
  on: 'true',
  twice: '{{n}}{{n}}',
  stage: 'test',
  'url.test': 'here',
  loop: '{{loop}}',
};
const environment = { MY_VAR: 'a{{b}}', DB_SERVICE_HOST: 'db', DB_SERVICE_PORT: '81' };
const routeWith = (constant) =>
  JSON.stringify([{ from: { uri: 'direct:a', steps: [{ setBody: { constant } }] } }]);

test.each([
  ['{{twice}} {{url.{{stage}}}}', '55 here'],
  ['{{nope:http://a:1}} [{{nope:}}] {{nope:{{n}}}}', 'http://a:1 [] 5'],
  ['{{!on}} a{{?nope}}b{{env:?NOPE}}', 'false ab'],
  ['{{twice?nested=false}}', '{{n}}{{n}}'],
  ['{{env:my-var}} {{env:NOPE:x}} {{sys:n}}', 'a{{b}} x 5'],
  ['{{service:db}} {{service.port:db}} {{service:other:h:1}}', 'db:81 81 h:1'],
  ["{{boolean:n > 3}} {{boolean:stage == 'live'}} {{boolean:on}}", 'true false true'],
  ['\\{{n\\}} {{{n}}} {"a":{"b":{{n}}}} {"x":{"y":1}}', '{{n}} {5} {"a":{"b":5}} {"x":{"y":1}}'],
])('%s gives %s', async (constant, expected) => {
  const { ask } = await startSteps([{ setBody: { constant } }], { properties, environment });
  expect(await ask()).toBe(expected);
});

test('a Kubernetes secret is read from where it is mounted', async () => {
  const mount = temporaryFolder({ 'db/user': 'ada\n' });
  const { ask } = await startSteps([{ setBody: { constant: '{{secret:db/user}}' } }], {
    properties: { 'camel.kubernetes-config.mount-path-secrets': mount },
  });
  expect(await ask()).toBe('ada');
});

test.each([
  ['{{stag}}', 'unresolved', 'The property "stag" is not set. Did you mean "stage"?'],
  ['{{loop}}', 'invalid-value', 'refers to itself'],
  ['{{aws:db/password}}', 'unsupported', 'does not read the aws vault'],
  [`${'{{'.repeat(5000)}n${'}}'.repeat(5000)}`, 'limit', 'nest more than'],
])('fault %#', async (constant, code, message) => {
  expect(await validateRoutes(routeWith(constant), { properties })).toMatchObject([
    { code, message: expect.stringContaining(message) },
  ]);
});

test('properties that double at each level are refused', async () => {
  const doubling = Object.fromEntries(
    Array.from({ length: 50 }, (_, n) => [`p${n}`, `{{p${n + 1}}}{{p${n + 1}}}`]),
  );
  const found = await validateRoutes(routeWith('{{p0}}'), {
    properties: { ...doubling, p50: 'x' },
  });
  expect(found.map(({ code }) => code)).toContain('limit');
});

test('any mix of braces and marks gives a value or a positioned fault', async () => {
  const piece = fc.constantFrom(
    '{{',
    '}}',
    '{',
    '}',
    '\\',
    ':',
    '?',
    '!',
    'n',
    'loop',
    'env',
    'boolean',
    ' ',
  );
  const folder = temporaryFolder();
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 14 }), async (pieces) => {
      for (const { code, line } of await validateRoutes(routeWith(pieces.join('')), {
        properties,
        folder,
      })) {
        expect([code, line]).toEqual([
          expect.stringMatching(/unresolved|invalid-value|missing-option/),
          1,
        ]);
      }
    }),
    { seed: 7, numRuns: 200 },
  );
});
