import { expect, test } from 'vitest';
import { StreamBody } from '../../src/core/stream-body.js';
import { startRoutes, startSteps, validateRoutes } from '../support/routes.js';

const ofRoutes = (logs) => logs.filter(({ exchangeId }) => exchangeId);

test('a record has its route, ids and source, and the parts of a split share the transaction', async () => {
  const { send, logs } = await startSteps(
    '- split:\n    tokenize: ","\n    steps: [{log: "${body}"}]',
  );
  await send('a,pin=1');
  const [first, second] = ofRoutes(logs);
  expect(first).toMatchObject({
    level: 'info',
    msg: 'a',
    routeId: 'route1',
    source: 'route.yaml:6',
  });
  expect(second).toMatchObject({ msg: 'pin=**********', transactionId: first.transactionId });
  expect(second.exchangeId).not.toBe(first.exchangeId);
});

test.each([
  ['', 'Exchange[ExchangePattern: InOut, BodyType: String, Body: pin=**********b]'],
  [
    '?showHeaders=true&showBody=false',
    'Exchange[Headers: {a=1, token=**********}, BodyType: String]',
  ],
  ['?multiline=true', 'Exchange[\n  BodyType: String\n  Body: pin=**********b\n]'],
  ['?maxChars=12&showBodyType=false', 'Exchange[Body: pin=**...]'],
  ['?plain=true', 'pin=**********\nb'],
  ['?level=DEBUG', undefined],
])('log:x%s', async (query, expected) => {
  const { send, logs } = await startSteps(`- to: log:x${query}`);
  await send('pin=1234\nb', { token: 'x, y=z', a: 1 });
  expect(ofRoutes(logs)[0]?.msg).toBe(expected);
});

test('of a huge body only the start is read', async () => {
  class Endless extends StreamBody {
    size = 2 ** 40;
    *chunks() {
      for (;;) yield Buffer.from('pin=1234 ');
    }
  }
  const { send, logs } = await startSteps('- to: log:x?plain=true&maxChars=15');
  await send(new Endless());
  expect(ofRoutes(logs)[0].msg).toMatch(/^pin=\*{10} \.\.\. \[Body clipped after 15 chars/);
});

test('groupSize and groupInterval report the rate alone', async () => {
  const { send, logs } = await startSteps('- to: log:n?groupSize=2\n- to: log:t?groupInterval=10');
  const of = (name) => logs.filter(({ logger }) => logger === name).map(({ msg }) => msg);
  for (let count = 0; count < 5; count++) await send('x');
  expect(of('n').map((msg) => msg.split(' so far')[0])).toEqual([
    'Received: 2 messages',
    'Received: 4 messages',
  ]);
  await expect.poll(() => of('t').at(-1)).toContain('with total 5 so far');
});

test('a groupInterval too long for a timer does not report at once', async () => {
  const { send, logs } = await startSteps(
    '- to: log:long?groupInterval=3000000000&groupDelay=3000000000\n- to: log:short?groupInterval=20',
  );
  const loggers = () => logs.map(({ logger }) => logger);
  await send('x');
  await expect.poll(loggers).toContain('short');
  expect(loggers()).not.toContain('long');
});

const CALLER = `
- from: {uri: "direct:a", steps: [{to: "direct:b"}]}
- route:
    mask: {keys: [who]}
    from: {uri: "direct:b", steps: [{setBody: {constant: who=B}}]}`;

test('PAYLOAD records follow a message, under the masks of the routes on its way', async () => {
  const { send, logs } = await startRoutes(CALLER, {
    properties: { 'camelts.logPayloads': 'true' },
  });
  await send('direct:a', 'who=A');
  const payloads = logs.filter(({ kind }) => kind === 'PAYLOAD');
  expect(payloads.map(({ direction, endpoint }) => `${direction} ${endpoint}`)).toEqual([
    'in direct:a',
    'out direct://b',
    'in direct:b',
    'back direct://b',
    'reply direct:a',
  ]);
  expect(new Set(payloads.map(({ payload }) => payload))).toEqual(new Set(['who=**********']));
});

test("a route's trace option traces that route alone", async () => {
  const { send, logs } = await startRoutes(CALLER.replace('mask:', 'trace: true\n    mask:'));
  await send('direct:a', 'x', { who: 'A' });
  expect(ofRoutes(logs)).toMatchObject([
    { kind: 'TRACE', step: 'setBody1', headers: '{who=**********}', body: 'x' },
  ]);
});

test('a payload template needs a place for the value', async () => {
  const diagnostics = await validateRoutes(CALLER.replace('keys', 'payload'));
  expect(diagnostics).toMatchObject([{ code: 'invalid-value', line: 4, column: 22 }]);
});
