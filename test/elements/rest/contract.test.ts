import { expect, test } from 'vitest';
import { answerOf, post, startBackend } from '../../support/http.js';
import { startRoutes, startSteps, validateRoutes } from '../../support/routes.js';

const CONTRACT = `openapi: 3.0.3
servers: [{url: "/{version}", variables: {version: {default: v1}}}]
paths:
  /parts/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: integer}}]
    get:
      operationId: read
      parameters:
        - {name: view, in: query, schema: {type: string, enum: [short, full], default: short}}
        - {name: sizes, in: query, explode: false, schema: {type: array, items: {type: number}}}
      responses:
        200: {description: It, content: {application/json: {example: {name: bolt}, schema: {$ref: "parts.yaml#/Part"}}}}
    post:
      operationId: save
      requestBody: {required: true, content: {application/json: {schema: {$ref: "parts.yaml#/Part"}}}}
      responses: {200: {description: Saved}}
`;
const PARTS = `Part:
  type: object
  required: [id, name]
  additionalProperties: false
  properties:
    id: {type: integer, readOnly: true}
    name: {type: string, nullable: true}
    weight: {type: number, minimum: 0, exclusiveMinimum: true}
    made: {type: string, format: date}
    parts: {type: array, items: {$ref: "#/Part"}}
`;
const FILES = { 'api.yaml': CONTRACT, 'parts.yaml': PARTS };
const SAVE = '- from: {uri: "direct:save", steps: [{setBody: {constant: saved}}]}\n';
const READ = `- from: {uri: "direct:read", steps: [{setBody: {simple: '{"name": "\${header.view}"}'}}]}\n`;
const serving = (options = '') => `- rest: {openApi: {specification: api.yaml${options}}}\n`;

test('a request that breaks the contract gets a 400 that says why', async () => {
  const { url } = await startRoutes({ ...FILES, 'route.yaml': serving() + READ + SAVE });
  const part = `${url}/v1/parts/1`;
  expect(await answerOf(`${part}?sizes=1,2.5`)).toBe('200 {"name": "short"}');
  expect(await answerOf(part, post('{"name": null, "parts": [{"name": "nut"}]}'))).toBe(
    '200 saved',
  );
  for (const [address, init, complaint] of [
    [`${url}/v1/parts/x`, undefined, 'path parameter "id" must be integer'],
    [`${part}?view=odd`, undefined, '["short","full"]'],
    [`${part}?sizes=1,big`, undefined, '"sizes" at /1 must be number'],
    [part, post(''), 'body is missing'],
    [part, post('{"name"'), 'is not JSON'],
    [part, post('{"name": "a", "parts": [{}]}'), "at /parts/0 must have required property 'name'"],
    [part, post('{"name": "a", "weight": 0}'), 'must be > 0'],
    [part, post('{"name": "a", "made": "today"}'), 'format "date"'],
    [part, post('{"name": "a", "colour": 1}'), '"colour"'],
  ]) {
    const answer = await answerOf(address, init);
    expect([answer.slice(0, 3), answer]).toEqual(['400', expect.stringContaining(complaint)]);
  }
  expect(await answerOf(part, post('<a/>', 'text/xml'))).toBe('415');
});

test('a reply that breaks it gets a 500, under the context path', async () => {
  const config =
    '- restConfiguration: {contextPath: /own, apiContextPath: /doc, clientResponseValidation: true}\n';
  const { url, logs } = await startRoutes({
    ...FILES,
    'route.yaml': config + serving() + READ + SAVE,
  });
  expect(await answerOf(`${url}/own/parts/1`)).toBe('500');
  expect(JSON.stringify(logs)).toContain("required property 'id'");
  expect((await (await fetch(`${url}/own/doc`)).json()).servers).toEqual([{ url: '/own' }]);
});

test('an operation with no route is refused, mocked or unimplemented', async () => {
  expect(await validateRoutes({ ...FILES, 'route.yaml': serving() + SAVE })).toMatchObject([
    { code: 'unresolved', line: 1 },
  ]);
  const mocked = await startRoutes({
    ...FILES,
    'camel-mock/parts/2.json': 'two',
    'route.yaml': serving(', missingOperation: mock'),
  });
  expect(await answerOf(`${mocked.url}/v1/parts/1`)).toBe('200 {"name":"bolt"}');
  expect(await answerOf(`${mocked.url}/v1/parts/2`)).toBe('200 two');
  const byFlag = await startRoutes(
    { ...FILES, 'route.yaml': SAVE },
    { properties: { 'camelts.openApi': 'api.yaml' } },
  );
  expect(await answerOf(`${byFlag.url}/v1/parts/1`)).toBe('501');
  expect(await answerOf(`${byFlag.url}/v1/parts/1`, post('{"name": "a"}'))).toBe('200 saved');
});

test('Swagger 2 contracts work too', async () => {
  const parameters = [{ name: 'part', in: 'body', required: true, schema: { required: ['name'] } }];
  const paths = { '/parts': { post: { operationId: 'save', parameters } } };
  const { url } = await startRoutes({
    'api.yaml': JSON.stringify({ swagger: '2.0', basePath: '/b', paths }),
    'route.yaml': serving() + SAVE,
  });
  expect(await answerOf(`${url}/b/parts`, post('{"name": 1}'))).toBe('200 saved');
  expect(await answerOf(`${url}/b/parts`, post('{}'))).toMatch(/^400/);
});

test.each([
  ['operationId: save', 'operationId: read', 14],
  ['in: path', 'in: paht', 5],
  ['{type: integer}', '{type: whole}', 5],
  [
    'schema: {$ref: "parts.yaml#/Part"}}}}\n      responses',
    'schema: {$ref: "#/nothing"}}}}\n      responses',
    15,
  ],
  ['operationId: read', 'operationId: a: b', 7],
  ['openapi: 3.0.3', 'openapi: 9', 1],
])('a fault is placed in the contract: %j as %j', async (good, bad, line) => {
  const files = {
    ...FILES,
    'api.yaml': CONTRACT.replace(good, bad),
    'route.yaml': serving() + READ + SAVE,
  };
  expect(await validateRoutes(files)).toMatchObject([
    { code: 'invalid-resource', file: 'api.yaml', line },
  ]);
});

test('rest-openapi calls an operation, and can check the call first', async () => {
  const { url, requests } = await startBackend();
  const to = `rest-openapi:api.yaml#read?host=${url}&requestValidationEnabled=true`;
  const { ask } = await startSteps([{ to }], { files: FILES });
  await ask(null, { id: 4, view: 'full' });
  await expect(ask(null, { id: 'x' })).rejects.toThrow('must be integer');
  expect(requests).toMatchObject([
    { url: '/v1/parts/4?view=full', headers: { accept: 'application/json' } },
  ]);
  const misspelt = {
    ...FILES,
    'route.yaml': `- from: {uri: "direct:a", steps: [{to: "rest-openapi:api.yaml#raed"}]}`,
  };
  expect((await validateRoutes(misspelt))[0].message).toContain('Did you mean "read"');
});

test('rest-openapi fetches a contract from a URL once', async () => {
  const { url, requests } = await startBackend((_, response) => response.end(CONTRACT));
  const { ask } = await startSteps([{ to: `rest-openapi:${url}/api#save?id=9` }]);
  await ask('{}');
  await ask('{}');
  expect(requests.map((one) => `${one.method} ${one.url}`)).toEqual([
    'GET /api',
    'POST /v1/parts/9',
    'POST /v1/parts/9',
  ]);
});
