import { expect, test } from 'vitest';
import { route, runTests, verdict } from './support.js';

const echo = route(
  'direct:in',
  { setHeader: { name: 'Kind', constant: 'note' } },
  { to: 'mock:out' },
  { log: 'Saw ${body}' },
);
const sending = (body, expected) =>
  verdict(echo, { send: { to: 'direct:in', body }, expect: expected });

test.each([
  ['a\nb', { body: 'a\nc' }, '  a\n- c\n+ b'],
  ['a ', { body: 'a' }, '+ a·'],
  ['a\u00a0b', { body: 'a b' }, '+ a\\u00a0b'],
  ['abc', { contains: ['b', 'x'] }, 'does not contain "x"'],
  ['abc', { lacks: 'b' }, 'contains "b"'],
  ['abc', { pattern: '^b' }, 'does not match /^b/'],
  ['{"a":1,"b":2}', { json: { a: 1 } }, '+   "b": 2'],
  ['{"a":"1"}', { jsonContains: { a: 1 } }, '+   "a": "1"'],
  ['[1,2]', { jsonContains: [1] }, '+   2'],
  ['<a/>', { json: {} }, 'is not JSON'],
  ['x', { headers: { kind: 'memo' } }, '- kind: memo\n+ kind: note'],
  ['x', { headers: { Kinds: 'note' } }, 'is absent. Did you mean "Kind"?'],
  ['x', { headers: { Kind: { absent: true } } }, 'is there'],
  ['x', { status: 200 }, 'The status is not set, not 200.'],
  ['x', { received: { 'mock:out': 2 } }, 'received 1 message, not 2'],
  ['x', { received: { 'mock:out': { body: 'y' } } }, 'message 1 at mock:out differs'],
  [
    'x',
    { received: { 'mock:ot': 0 } },
    'No route uses the endpoint mock:ot. Did you mean "mock:out"?',
  ],
  ['x', { logs: [{ contains: 'Saw x', level: 'warn' }] }, '0 such records'],
  ['x', { exception: 'Exception' }, 'No message ended with an exception.'],
])('%j does not meet %j', async (body, expected, complaint) => {
  expect(await sending(body, expected)).toContain(complaint);
});

test('JSON is compared by value, with every digit', async () => {
  const tests = (id) => `tests:
  - name: it
    send: {to: direct:in, body: '{"b": [1.0], "id": 9007199254740993, "c": "{{x}}"}'}
    expect: {json: {id: ${id}, c: '{{x}}', b: [1]}}`;
  expect((await runTests(echo, tests('9007199254740993'))).said).toEqual(['passed']);
  expect((await runTests(echo, tests('9007199254740992'))).said[0]).toContain('differs');
});

test('a difference is masked', async () => {
  const said = await sending('{"password":"hunter22","card":"4111111111111111"}', {
    json: { password: 'sesame99' },
  });
  expect(said).toContain('differs');
  expect(said).not.toMatch(/hunter22|sesame99|4111111111111111/);
});

test('a failure that the test does not expect fails it, also in a wire tap', async () => {
  const boom = { throwException: { exceptionType: 'java.io.IOException', message: 'boom' } };
  const routes = route('direct:in', { wireTap: 'direct:tap' }) + route('direct:tap', boom);
  expect(await verdict(routes, { send: 'direct:in', expect: {} })).toContain(
    'java.io.IOException: boom\n  at route.yaml:2',
  );
  expect(
    await verdict(routes, {
      send: 'direct:in',
      expect: { exception: { type: 'Exception', message: 'boom' } },
    }),
  ).toBe('passed');
  expect(
    await verdict(routes, { send: 'direct:in', expect: { exception: 'SQLException' } }),
  ).toContain('is no SQLException');
});

test('steps that no test reached are known', async () => {
  const routes =
    '- from:\n    uri: direct:in\n    steps:\n      - filter:\n          constant: false\n          steps:\n            - log: never\n';
  const { coverage } = await runTests(routes, {
    tests: [{ name: 'it', send: 'direct:in', expect: {} }],
  });
  expect(coverage.all.map(({ name, isReached }) => [name, isReached])).toEqual([
    ['filter', true],
    ['log', false],
  ]);
});

test.each([
  ['tests:\n  - name: a\n    expct: {}', ':3 unknown-option', 'Did you mean "expect"?'],
  ['tests:\n  - name: a\n    send: direct:in', ':2 missing-option', 'needs an "expect"'],
  ['routes: rout.yaml\ntests: []', ':1 unreadable', 'Did you mean "route.yaml"?'],
  ['tests:\n  - name: a\n    expect: {pattern: "("}', ':3 invalid-expression', 'regular'],
  ['tests:\n  - name: a\n    expect: {body: {a: 1}}', ':3 invalid-structure', 'use "json"'],
  ['tests:\n  - name: a\n    wait: soon\n    expect: {}', ':3 invalid-value', 'wait'],
  ['tests: [', ':1 syntax', ''],
  ['- name: a', ':1 invalid-structure', 'not a list'],
  ['', ':1 missing-option', 'tests'],
])('the faulty file %j is refused', async (text, place, words) => {
  const { faults, said } = await runTests(echo, text);
  expect(said).toEqual([]);
  expect(faults).toEqual([expect.stringContaining(place)]);
  expect(faults[0]).toContain(words);
});

test('a test file may be saved as UTF-16 with CRLF', async () => {
  const text =
    '\uFEFFtests:\r\n  - name: é\r\n    send: {to: direct:in, body: é}\r\n    expect: {body: é}\r\n';
  expect((await runTests(echo, Buffer.from(text, 'utf16le'))).said).toEqual(['passed']);
});
