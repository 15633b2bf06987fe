import http from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { readFolder, startRoutes } from '../support/routes.js';
import { route, runTests, verdict } from './support.js';

const send = 'direct:in';

test('stubs give replies and failures in turn, and the last one from then on', async () => {
  const call = {
    doTry: {
      steps: [{ to: 'kafka:a' }],
      doCatch: [{ exception: 'java.io.IOException', steps: [{ setBody: { constant: 'down' } }] }],
    },
  };
  const stubs = { 'kafka:a': [{ body: 'one', times: 2 }, { throw: 'ConnectException' }, 'last'] };
  const steps = ['one', 'one', 'down', 'last', 'last'].map((body) => ({ send, expect: { body } }));
  expect(await verdict(route(send, call), { stubs, steps })).toBe('passed');
});

test('a stub stands for a missing route, a poll and a component that only Camel has', async () => {
  const routes = route(
    send,
    { to: 'direct:absent' },
    { to: 'aws2-sqs:q?region=x' },
    { pollEnrich: { constant: 'sftp:host/in' } },
  );
  const stubs = { 'direct:absent': 'a', 'aws2-sqs': 'b', sftp: 'c' };
  expect(
    await verdict(routes, {
      stubs,
      send,
      expect: { body: 'c', received: { 'aws2-sqs:q': { body: 'a' } } },
    }),
  ).toBe('passed');
});

test('databases and repositories need no server, leave no file, and start empty for each test', async () => {
  const beans = `- beans:
    - {name: db, type: com.zaxxer.hikari.HikariDataSource, properties: {jdbcUrl: 'jdbc:postgresql://127.0.0.1:1/x'}}
    - {name: tx, type: org.springframework.jdbc.datasource.DataSourceTransactionManager, properties: {dataSource: '#db'}}
    - {name: rows, type: org.apache.camel.processor.idempotent.jdbc.JdbcMessageIdRepository, properties: {dataSource: '#db'}}
    - {name: lines, type: org.apache.camel.support.processor.idempotent.FileIdempotentRepository, properties: {fileStore: seen.txt}}\n`;
  const once = (idempotentRepository, ...steps) => ({
    idempotentConsumer: { constant: 'k', idempotentRepository, steps },
  });
  const work = once(
    'rows',
    once(
      'lines',
      { to: 'sql:select 1' },
      { setBody: { simple: '${body[0][n]}' } },
      { to: 'file:out' },
    ),
  );
  const one = { name: 'it', send: [send, send], expect: { received: { file: { body: '7' } } } };
  const file = { stubs: { sql: { data: [{ n: 7 }] } }, tests: [one, { ...one, real: 'file' }] };
  const properties = { 'application.properties': 'camelts.state=sqlite:state.db' };
  const { said, folder } = await runTests(
    beans + route(send, { transacted: {} }, work),
    file,
    properties,
  );
  expect(said).toEqual(['passed', 'passed']);
  expect(Object.keys(readFolder(folder))).toEqual([
    'application.properties',
    'route.test.yaml',
    'route.yaml',
  ]);
});

test('an endpoint is called only if the test says that it is real, and its port is not taken', async () => {
  let calls = 0;
  const server = http.createServer((_, response) => response.end(`call ${++calls}`));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}/x`;
  const routes = route(`netty-http:${url}`, {
    to: `${url}?bridgeEndpoint=true&responseTimeout=20s`,
  });
  expect(await verdict(routes, { send: 'GET /x', expect: { body: '' } })).toBe('passed');
  expect(
    await verdict(routes, { real: 'http', send: `GET ${url}`, expect: { body: 'call 1' } }),
  ).toBe('passed');
});

test('a request has a method, a query and uploads', async () => {
  const routes = route('platform-http:/a/{id}?httpMethodRestrict=PUT', {
    setBody: { simple: '${header.id} ${header.q} ${body}' },
  });
  const steps = [
    {
      send: { to: 'PUT /a/é', query: { q: 'x&y' }, attachments: 'note.txt' },
      expect: { body: 'é x&y hi' },
    },
    { send: 'GET /a/1', expect: { status: 405 } },
    { send: '/b', expect: { status: 404 } },
  ];
  expect(await verdict(routes, { steps }, { 'note.txt': 'hi' })).toBe('passed');
});

test('a timer fires only when it is sent to, or real', async () => {
  const routes = route(
    'timer:tick?period=1m&delay=1m',
    { setBody: { simple: '${date-with-timezone:now:UTC:yyyy HH:mm}' } },
    { to: 'mock:out' },
  );
  const now = '2031-01-01T09:00:00Z';
  const got = (...times) => ({
    received: { 'mock:out': times.map((time) => ({ body: `2031 ${time}` })) },
  });
  expect(await verdict(routes, { now, send: 'timer:tick', wait: '1h', expect: got('09:00') })).toBe(
    'passed',
  );
  expect(
    await verdict(routes, { now, real: 'timer', wait: '2m', expect: got('09:01', '09:02') }),
  ).toBe('passed');
  expect(await verdict(routes, { send: 'timer:tock', expect: {} })).toContain(
    'Did you mean "timer:tick"?',
  );
});

test('a day of delay, and a time-out of an aggregation, pass at once', async () => {
  const aggregate = {
    correlationExpression: { constant: 'k' },
    aggregationStrategy: '#class:org.apache.camel.processor.aggregate.UseLatestAggregationStrategy',
    completionTimeout: '10m',
    completionTimeoutCheckerInterval: '5s',
    steps: [{ to: 'mock:out' }],
  };
  const routes =
    route(send, { delay: { constant: 90_000_000 } }, { to: 'seda:q?waitForTaskToComplete=Never' }) +
    route('seda:q', { aggregate });
  expect(await verdict(routes, { send, expect: { received: { 'mock:out': 1 } } })).toBe('passed');
});

test('a time-out does not overtake real work, but cuts a slow stub short', async () => {
  const circuitBreaker = {
    resilience4jConfiguration: { timeoutEnabled: true, timeoutDuration: 5 },
    steps: [
      { marshal: { gzipDeflater: {} } },
      { unmarshal: { gzipDeflater: {} } },
      { toD: 'file:${header.to}' },
    ],
    onFallback: { steps: [{ setBody: { constant: 'late' } }] },
  };
  const routes = route(send, { circuitBreaker });
  const message = { to: send, body: 'fine', headers: { to: 'out' } };
  expect(await verdict(routes, { real: 'file', send: message, expect: { body: 'fine' } })).toBe(
    'passed',
  );
  expect(
    await verdict(routes, {
      stubs: { file: { delay: 6 } },
      send: message,
      expect: { body: 'late' },
    }),
  ).toBe('passed');
});

test.each([
  [
    'nothing will bring. The last step to start was pollEnrich at route.yaml:1',
    { pollEnrich: { constant: 'seda:never' } },
  ],
  [
    'after a day of virtual time',
    { loop: { doWhile: true, constant: true, steps: [{ delay: { constant: 60_000 } }] } },
  ],
  [
    'did not finish in 0.3 s',
    { loop: { doWhile: true, constant: true, steps: [{ setBody: { constant: 'x' } }] } },
    '300ms',
  ],
])('a test that cannot finish says "%s", and the next one runs', async (words, step, timeout) => {
  const tests = [
    { name: 'a', send, timeout, expect: {} },
    { name: 'b', send: 'direct:b', expect: {} },
  ];
  const { said } = await runTests(
    route(send, step) + route('direct:b', { delay: { constant: 5 } }),
    { tests },
  );
  expect(said).toEqual([expect.stringContaining(words), 'passed']);
});

test.each(['kafka,aws2-sqs', 'kafka:ord*,component:aws2-sqs', 'remote', 'all'])(
  '--stub %s joins routes through a queue',
  async (stub) => {
    const routes =
      route(send, { to: 'kafka:orders?brokers=127.0.0.1:1' }, { toD: 'aws2-sqs:${body}' }) +
      '- from: {uri: kafka, parameters: {topic: orders, groupId: g}, steps: [{setBody: {simple: "got ${body}"}}]}';
    const { ask } = await startRoutes(routes, { properties: { 'camel.jbang.stub': stub } });
    expect(await ask(send, 'it')).toBe('got it');
  },
);
