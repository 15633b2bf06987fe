import SwaggerParser from '@apidevtools/swagger-parser';
import { expect, test } from 'vitest';
import { answerOf, post, startBackend } from '../../support/http.js';
import { freePort, startRoutes, startSteps, validateRoutes } from '../../support/routes.js';

const direct = (name, text) =>
  `\n- from: {uri: "direct:${name}", steps: [{setBody: {simple: "${text}"}}]}\n`;

test('a literal path beats a parameter, verbs share a route, and a reload moves the context path', async () => {
  const routes = `
- rest:
    path: /books
    consumes: application/json
    get: [{path: "/{id}", to: "direct:a"}, {path: /new, to: {uri: direct, parameters: {name: a}}}]
${direct('a', '[${header.id}]')}`;
  const { url, reload } = await startRoutes(routes, {
    properties: { 'camel.rest.context-path': '/v1' },
  });
  expect([await answerOf(`${url}/v1/books/7`), await answerOf(`${url}/v1/books/new`)]).toEqual([
    '200 [7]',
    '200 []',
  ]);
  await reload(`${routes}- restConfiguration: {contextPath: /v2}`);
  expect([await answerOf(`${url}/v1/books/7`), await answerOf(`${url}/v2/books/7`)]).toEqual([
    '404',
    '200 [7]',
  ]);
});

test('JSON is bound both ways, and an error handler can answer for a body that does not parse', async () => {
  const routes = `
- restConfiguration: {bindingMode: json, enableNoContentResponse: true}
- rest: {post: [{path: /a, to: "direct:a"}]}
${direct('a', '${body[list]}')}`;
  const { url, reload } = await startRoutes(routes);
  expect(await answerOf(`${url}/a`, post('{"list": [1.0, 12345678901234567890]}'))).toBe(
    '200 [1.0,12345678901234567890]',
  );
  expect(await answerOf(`${url}/a`, post('{"list": []}'))).toBe('204');
  expect(await answerOf(`${url}/a`, post('{"list'))).toBe('400');
  await reload(`${routes}
- onException:
    exception: com.fasterxml.jackson.core.JsonProcessingException
    handled: {constant: true}
    steps: [{setBody: {constant: unreadable}}]`);
  expect(await answerOf(`${url}/a`, post('{"list'))).toBe('400 unreadable');
});

test('requests and replies are checked against what a verb declares', async () => {
  const { url } = await startRoutes(`
- rest:
    clientRequestValidation: true
    clientResponseValidation: true
    get:
      - path: /a
        to: direct:a
        produces: application/json
        param:
          - {name: q, type: query, allowableValues: [{value: "1"}, {value: x}]}
          - {name: page, type: query, defaultValue: "2"}
${direct('a', '[${header.q},${header.page}]')}`);
  expect(await answerOf(`${url}/a?q=1`)).toBe('200 [1,2]');
  expect(await answerOf(`${url}/a`)).toMatch(/^400 .*missing/);
  expect(await answerOf(`${url}/a?q=2`)).toMatch(/^400 .*not-allowed/);
  expect(await answerOf(`${url}/a?q=x`)).toBe('500');
});

test('CORS headers survive a failure, on a server of its own', async () => {
  const port = await freePort();
  await startRoutes(`
- restConfiguration:
    {component: jetty, host: 127.0.0.1, port: ${port}, enableCORS: true, corsHeaders: [{key: Access-Control-Allow-Origin, value: "https://shop"}]}
- rest: {put: [{path: /a, steps: [{removeHeaders: "*"}, {throwException: {exceptionType: java.lang.Exception}}]}]}`);
  for (const [method, status] of Object.entries({ OPTIONS: 204, PUT: 500 })) {
    const response = await fetch(`http://127.0.0.1:${port}/a`, { method });
    expect([response.status, response.headers.get('access-control-allow-origin')]).toEqual([
      status,
      'https://shop',
    ]);
  }
});

test('the generated document is valid OpenAPI', async () => {
  const { url } = await startRoutes(`
- restConfiguration: {contextPath: /api, apiContextPath: doc, apiProperty: [{key: api.title, value: Books}]}
- rest:
    path: /books
    securityDefinitions: {bearer: {key: token}, oauth2: {key: login, tokenUrl: "https://login"}}
    get:
      - {id: read, path: "/{id}", to: "direct:a", produces: text/plain, param: [{name: n, type: query, dataType: integer, defaultValue: "3"}]}
      - {path: /hidden, to: "direct:a", apiDocs: false}
    post:
      - {to: "direct:a", type: "shop.Book[]", security: [{key: token}], responseMessage: [{code: "409", message: Taken, header: [{name: X-Id}]}]}
${direct('a', 'x')}`);
  const document = await (await fetch(`${url}/api/doc`)).json();
  await SwaggerParser.validate(structuredClone(document));
  expect([document.info.title, document.servers, Object.keys(document.paths)]).toEqual([
    'Books',
    [{ url: '/api' }],
    ['/books/{id}', '/books'],
  ]);
  expect(document.paths['/books/{id}'].get).toMatchObject({
    operationId: 'read',
    parameters: [{ name: 'id' }, { schema: { default: 3 } }],
  });
  expect(await answerOf(`${url}/api/doc/openapi.yaml`)).toContain('title: Books');
});

test('faults are placed at their verb', async () => {
  const found = await validateRoutes(`- rest:
    get:
      - {path: /a, to: "direct:a"}
      - {path: /a, to: "direct:a"}
      - {path: /b}
      - {path: /c, to: "direct:absent"}
      - {path: /d, to: "direct:a", bindingMode: xml}${direct('a', 'x')}`);
  expect(found.map(({ line, code }) => `${line} ${code}`)).toEqual([
    '4 duplicate',
    '5 missing-option',
    '6 unresolved',
    '7 needs-java',
  ]);
});

test('the producer escapes what it fills in, and binds JSON', async () => {
  const { url, requests } = await startBackend((_, response) => response.end('{"n": 5}'));
  const parameters = {
    host: url,
    queryParameters: 'a={id}&b={absent?}',
    bindingMode: 'json',
    outType: 'Count',
  };
  const { ask } = await startSteps([
    { to: { uri: 'rest:post:items/{id}', parameters } },
    { setBody: { simple: '${body[n]}' } },
  ]);
  expect(await ask({ x: 1 }, { id: 'a/b?c' })).toBe('5');
  expect(requests).toMatchObject([{ url: '/items/a%2Fb%3Fc?a=a%2Fb%3Fc', body: '{"x":1}' }]);
  await expect(ask()).rejects.toThrow('"id"');
  await expect(ask(null, { id: '..' })).rejects.toThrow('cannot be');
});

test('XML declares the same, also with a route inside a verb', async () => {
  const { url } = await startRoutes({
    'route.xml': `<camel>
      <restConfiguration bindingMode="json" apiContextPath="/doc" clientRequestValidation="true">
        <dataFormatProperty key="json.out.prettyPrint" value="true"/>
        <apiProperty key="api.title" value="Shop"/>
      </restConfiguration>
      <rest path="/shop">
        <description>The shop</description>
        <securityDefinitions><apiKey key="k" name="X-Key" inHeader="true"/></securityDefinitions>
        <get uri="/size" bindingMode="off">
          <param name="s" type="query"><allowableValues><value>S</value><value>M</value></allowableValues></param>
          <route><setBody><simple>size \${header.s}</simple></setBody><log message="done"/></route>
        </get>
        <post><to uri="log:posted"/></post>
      </rest>
    </camel>`,
  });
  expect(await answerOf(`${url}/shop/size?s=M`)).toBe('200 size M');
  expect(await answerOf(`${url}/shop/size?s=L`)).toMatch(/^400/);
  expect(await answerOf(`${url}/shop`, post('{"a":1}'))).toBe('200 {\n  "a" : 1\n}');
  expect(await answerOf(`${url}/doc`)).toContain('X-Key');
});
