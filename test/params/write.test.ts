import { expect, test } from 'vitest';
import { toBytes } from '../../src/core/convert.js';
import { startRoutes, startSteps } from '../support/routes.js';
import { mapping } from './support.js';

const PARAMS = [
  { name: 'a' },
  { name: 'empty' },
  { name: 'absent' },
  { name: 'l[].id' },
  { name: 'l[].at', type: 'date' },
  { name: 'tags[]' },
];
const MESSAGE = {
  a: 'x y',
  empty: '',
  l: [{ id: '10', at: '2020-06-15T12:00:00Z' }, { id: '9' }],
  tags: ['b', '', 'a'],
};
const FORM = 'application/x-www-form-urlencoded';
const OMIT = { ifNull: 'omit', ifEmpty: 'omit' };

test.each([
  [
    { template: '{\n  "n": ${absent},\n  "a": ${a},\n  "e": "${empty}"\n}', ...OMIT },
    '{\n  "a": "x y"\n}',
  ],
  [{ template: '[${absent}, "<${absent}>", ${tags}]', ...OMIT }, '[ "<>", ["b","a"]]'],
  [{ template: '{"${a}": "${tags}"}' }, '{"x y": "[\\"b\\",\\"\\",\\"a\\"]"}'],
  [{ template: '${l[0].id}', params: [{ name: 'l', orderBy: 'id' }] }, '"9"'],
  [
    { template: '${l}', params: [{ name: 'l[].at', format: 'yyyy' }] },
    '[{"id":"10","at":"2020"},{"id":"9"}]',
  ],
  [
    { template: '<r a="${absent}">\n <t n="${a}">${tags}</t>\n <e>${empty}</e>\n</r>', ...OMIT },
    '<r>\n <t n="x y">b</t>\n <t n="x y">a</t>\n</r>',
  ],
  [
    { template: '<r><![CDATA[${a}]]><l>${l[1]}</l></r>' },
    '<r><![CDATA[x y]]><l><id>9</id></l></r>',
  ],
  [
    { template: 'a=${a}&n=${absent}&t=${tags}&k=1', contentType: FORM, ...OMIT },
    'a=x+y&t=b&t=a&k=1',
  ],
  [{ template: 'Dear "${a}"', contentType: 'text/plain' }, 'Dear "x y"'],
  [{ params: [{ name: 'l[].id', path: '[].n' }] }, '[{"n":"10"},{"n":"9"}]'],
  [
    {
      params: [
        { name: 'absent', path: 'x.y' },
        { name: 'tags', path: 't[]' },
      ],
      ...OMIT,
    },
    '{"t":["b","a"]}',
  ],
  [
    {
      params: [
        { name: 'a', path: 'r.@a' },
        { name: 'l[].id', path: 'r.i[].n' },
      ],
      contentType: 'text/xml',
    },
    '<r a="x y"><i><n>10</n></i><i><n>9</n></i></r>',
  ],
  [
    { params: [{ name: 'a', path: 'p.a' }, { name: 'absent' }], contentType: FORM },
    'p.a=x+y&absent=',
  ],
])('%j', async (options, expected) => {
  const { ask } = await mapping(PARAMS, options);
  expect(await ask(MESSAGE)).toBe(expected);
});

test('null may be written without quotes, as YAML invites', async () => {
  const { ask } = await startSteps(`- writeParams: {ifNull: null, template: '["\${a}"]'}`);
  expect(await ask('')).toBe('[null]');
});

test('a character that XML cannot carry fails the message, by name', async () => {
  const { ask } = await mapping([{ name: 'a' }], '<a>${a}</a>');
  await expect(ask({ a: '\b' })).rejects.toThrow('a holds a control character');
});

test("a caller's header does not pass for an absent parameter", async () => {
  const { send } = await mapping([{ name: 'role' }], { params: [{ name: 'role', to: 'header' }] });
  const { headers, body } = await send('{}', { role: 'admin' });
  expect([headers.has('role'), body]).toEqual([false, '{}']);
});

test('query pairs go with the next call only, and leave its method alone', async () => {
  const { ask } = await startRoutes(`
- from:
    uri: direct:a
    steps:
      - readParams: [{name: q}]
      - writeParams: [{name: q, to: query}]
      - to: http://127.0.0.1:{{port}}/echo
      - removeHeaders: {pattern: "*"}
      - to: http://127.0.0.1:{{port}}/echo
- from:
    uri: platform-http:/echo
    steps:
      - setBody: {simple: "\${body} \${header.CamelHttpMethod} \${header.CamelHttpUri}"}`);
  expect(await ask('direct:a', 'q=a%26b')).toBe('q=a%26b POST /echo?q=a%26b POST /echo');
});

test("only a declared field adds an attribute to a template's element", async () => {
  const template = '<r><e id="1">${a}</e></r>';
  const whole = await mapping([{ name: 'a', type: 'object' }], template);
  await expect(whole.ask({ a: [{ '@xmlns': 'urn:other' }] })).rejects.toThrow('is not declared');
  await expect(whole.ask({ a: { 'm²': 1 } })).rejects.toThrow('name XML cannot carry');
  expect(await whole.ask({ a: { b: { '@c': 1 } } })).toBe('<r><e id="1"><b c="1"></b></e></r>');
  const declared = await mapping([{ name: 'a.@Ccy', path: 'c' }], template);
  expect(await declared.ask({ c: 'EUR' })).toBe('<r><e id="1" Ccy="EUR"></e></r>');
});

test.each([
  [
    { template: '<?xml version="1.0" encoding="ISO-8859-1"?><r a="${v}"><![CDATA[${v}]]></r>' },
    '<?xml version="1.0" encoding="ISO-8859-1"?><r a="é&#128512;"><![CDATA[é]]>&#128512;<![CDATA[]]></r>',
  ],
  [{ template: '${v}', contentType: 'application/json; charset=ISO-8859-1' }, '"é\\ud83d\\ude00"'],
])('%j keeps what its character set lacks', async (write, expected) => {
  const { send } = await mapping([{ name: 'v' }], write);
  const exchange = await send('{"v":"é😀"}');
  expect(toBytes(exchange.body, exchange).toString('latin1')).toBe(expected);
});

test('a form is escaped in its own character set', async () => {
  const contentType = 'application/x-www-form-urlencoded; charset=ISO-8859-1';
  const { ask } = await mapping([{ name: 'v' }], { template: 'v=${v}', contentType });
  expect(await ask({ v: 'é&' })).toBe('v=%E9%26');
  await expect(ask({ v: '€' })).rejects.toThrow('that ISO-8859-1 lacks');
});
