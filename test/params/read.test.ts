import { expect, test } from 'vitest';
import { startRoutes, startSteps } from '../support/routes.js';
import { mapping } from './support.js';

const XML = { 'Content-Type': 'text/xml' };

test.each([
  [{ type: 'integer' }, '"007"', '7'],
  [{ type: 'integer' }, '1.0', ['v:type']],
  [{ type: 'float' }, '".5"', '0.5'],
  [{ type: 'float' }, '0.00000010', '0.00000010'],
  [{ type: 'float' }, '"1e999999"', ['v:type']],
  [{}, '1e3', '"1e3"'],
  [{}, '{"a":1}', ['v:type']],
  [{ type: 'boolean' }, '"TRUE"', ['v:type']],
  [{ type: 'image' }, '"YWJ="', '"YWJ="'],
  [{ type: 'image' }, '"Y=WJ"', ['v:type']],
  [{ type: 'date' }, '"2021-02-29T10:00:00Z"', ['v:format']],
  [{ type: 'date' }, '"2020-02-29T10:00+01:00"', '"2020-02-29T09:00:00.000Z"'],
  [{ type: 'date', format: 'dd/MM/yyyy', min: '01/02/2020' }, '"31/01/2020"', ['v:min']],
  [{ maxLength: 2 }, '"😀😀"', '"😀😀"'],
  [{ type: 'float', max: '0.1' }, '0.10000000000000000001', ['v:max']],
  [{ minLength: 3, regex: '\\d+', min: 1 }, '"a"', ['v:minLength', 'v:min', 'v:regex']],
  [{ regex: 'a' }, '"a\\n"', ['v:regex']],
  [{ regex: '(a+)+' }, `"${'a'.repeat(80)}b"`, ['v:regex']],
  [{ type: 'integer', map: { none: '0' } }, '"none"', '0'],
  [{ type: 'float', default: '1.50' }, 'null', '1.50'],
  [{ type: 'object' }, '{"2":1.50,"1":null,"__proto__":1}', '{"2":1.50,"1":null,"__proto__":1}'],
])('%j reads %s', async (options, json, expected) => {
  const { ask } = await mapping([{ name: 'v', ...options }], '${v}');
  expect(await ask(`{"v":${json}}`)).toEqual(expected);
});

test('a body that cannot be read breaks the type of each parameter in it', async () => {
  const { ask, send } = await mapping([{ name: 'a' }, { name: 'h', from: 'header' }], '${a}');
  for (const body of ['{"a":', '{"a":1,"a":2}', '<a>', 'hello', '['.repeat(5000), '<a>&x;</a>'])
    expect(await ask(body)).toEqual(['a:type']);
  expect((await send('{"a":1,\n"a":2}')).exception.message).toMatch(/has a key twice at line 2/);
  expect(await ask(' \n')).toBe('null');
});

test('bodies are read in the encodings that they come in', async () => {
  const { ask } = await mapping([{ name: 'a' }], '${a}');
  const declared = '<?xml version="1.0" encoding="ISO-8859-15"?><a>\xa4</a>';
  expect(await ask(Buffer.from(declared, 'latin1'))).toBe('"€"');
  expect(await ask(Buffer.from('{"a":"\xe9"}', 'latin1'))).toBe('"é"');
  expect(await ask(Buffer.from('{"a":"\xc3\xa9\xff"}', 'latin1'))).toEqual(['a:type']);
  for (const encoding of ['utf8', 'utf16le'])
    expect(await ask(Buffer.from('\ufeff{"a":"€"}', encoding))).toBe('"€"');
});

test('parameters of one list stay with their own element, whatever is filtered or absent', async () => {
  const { ask } = await mapping(
    [
      { name: 'r[].id', path: 'l[].id', where: 'n > 1' },
      { name: 'r[].n', path: 'l[].n', type: 'integer', where: '!(n <= 1) || id == null' },
      { name: 'ids[]', path: 'l[].id' },
    ],
    '[${r},${ids}]',
  );
  const l = [{ id: 'a', n: 1 }, { id: 'b', n: 2 }, { n: 0 }, { id: 'd', n: '10' }];
  expect(JSON.parse(await ask({ l }))).toEqual([
    [{ id: 'b', n: 2 }, { n: 0 }, { id: 'd', n: 10 }],
    ['a', 'b', 'd'],
  ]);
  expect(await ask({ l: [] })).toBe('[[],[]]');
  expect(await ask({ l: 5 })).toEqual(['r[].id:type', 'r[].n:type', 'ids[]:type']);
});

test('where picks one value for each outer element, and sees earlier parameters', async () => {
  const { ask } = await mapping(
    [{ name: 'kind' }, { name: 'o[].fee', path: 'o[].tx[].n', where: 'k == ${kind}' }],
    '${o}',
  );
  const tx = (...kinds) => ({ tx: kinds.map((k, n) => ({ k, n })) });
  expect(await ask({ kind: 'f', o: [tx('a', 'f'), tx('a')] })).toBe('[{"fee":"1"},{}]');
  expect(await ask({ kind: 'f', o: [tx('f', 'f')] })).toEqual(['o[].fee:where']);
});

test('a rule that many elements break is one violation, and a long list is read whole', async () => {
  const { ask } = await mapping(
    [{ name: 'l[].n', type: 'integer', required: true, min: 0 }],
    '${l}',
  );
  const l = Array.from({ length: 5000 }, (_, n) => ({ n }));
  expect(await ask({ l })).toBe(JSON.stringify(l));
  expect(await ask({ l: [{ n: -1 }, {}, { n: -2 }] })).toEqual(['l[].n:required', 'l[].n:min']);
});

test('XML: nil, spaced numbers, a name that is both attribute and child, and repeats', async () => {
  const { ask } = await mapping(
    [
      { name: 'n', path: 'r.n', type: 'integer' },
      { name: 'id', path: 'r.id' },
      { name: 'key', path: 'r.@id' },
    ],
    '[${n},${id},${key}]',
  );
  expect(await ask('<r id="k"><n>\n 5\n</n><id>c</id></r>', XML)).toBe('[5,"c","k"]');
  expect(await ask('<r xmlns:i="i"><n i:nil="true"/></r>', XML)).toBe('[null,null,null]');
  expect(await ask('<r><n>1</n><n>2</n></r>', XML)).toEqual(['n:type']);
});

test('the names of a form nest', async () => {
  const { ask } = await mapping([{ name: 'card.no' }, { name: 'tag[]' }], '[${card},${tag}]');
  expect(await ask('card%5Bno%5D=1&tag[]=x')).toBe('[{"no":"1"},["x"]]');
});

test('a later read keeps other fields, and drops a value that is now absent', async () => {
  const { ask } = await startSteps(`
- readParams: [{name: p.a, path: a}, {name: code, path: a}]
- setBody: {constant: '{"b": 2}'}
- readParams: [{name: p.b, path: b}, {name: code, path: a}]
- writeParams: {template: '[\${p},\${code}]'}`);
  expect(await ask('{"a":1}')).toBe('[{"a":"1","b":"2"},null]');
});

test('a hash covers parameters declared after it, in any letter case', async () => {
  const hash = { type: 'hash', algorithm: 'SHA-256', expression: '${a}+${b}', salt: 'c' };
  const { ask } = await mapping(
    [{ name: 'h', ...hash, verify: true }, { name: 'a' }, { name: 'b' }],
    '1',
  );
  const h = 'BA7816BF8F01CFEA414140DE5DAE2223B00361A396177A9CB410FF61F20015AD';
  expect(await ask({ h, a: 'a', b: 'b' })).toBe('1');
  expect(await ask({ h, a: 'a', b: 'x' })).toEqual(['h:hash']);
  expect(await ask({ a: 'a', b: 'b' })).toEqual(['h:hash']);
});

test('an HTTP caller gets the violations, and no value back, not even as a header', async () => {
  const { url } = await startRoutes(`
- from:
    uri: platform-http:/pay
    steps:
      - readParams: [{name: amount, from: query, type: float, min: 0.01}]
      - setBody: {constant: paid}`);
  const response = await fetch(`${url}/pay?amount=-77`);
  expect([response.status, response.headers.get('amount')]).toEqual([400, null]);
  expect(await response.json()).toEqual({
    error: 'invalid parameters',
    violations: [{ parameter: 'amount', rule: 'min', message: 'amount must be at least 0.01' }],
  });
});

test('a header is not read from the query or a form, which a server also makes headers of', async () => {
  const { url } = await startRoutes(`
- from:
    uri: platform-http:/a
    steps:
      - readParams: [{name: role, from: header}]
      - writeParams: {template: "\${role}"}`);
  const ask = async (query, init) => (await fetch(`${url}/a${query}`, init)).json();
  expect(await ask('?role=admin')).toBeNull();
  expect(await ask('?Role=admin', { headers: { role: 'guest' } })).toBe('guest');
  expect(
    await ask('', { method: 'POST', body: new URLSearchParams({ role: 'admin' }) }),
  ).toBeNull();
});

test.each([
  [
    String.raw`^(?!0+$)(?=.*[1-5])\d{3}$`,
    ['010', '999x', '000', '999'],
    [true, false, false, false],
  ],
  [String.raw`(?i)(?=.*a)[a-z]+`, ['BA', 'BC'], [true, false]],
  [String.raw`\p{Alpha}\h[\p{Digit}[x-z]]\u00e9`, ['a yé', 'é yé', 'a [é'], [true, false, false]],
  ['.+', ['a b', 'a\rb'], [true, false]],
  ['(a+)+', [`${'a'.repeat(50_000)}!`], [false]],
])('the regex %s reads as in Java', async (regex, values, expected) => {
  const { ask } = await mapping([{ name: 'v', regex }], '1');
  expect(await Promise.all(values.map(async (v) => (await ask({ v })) === '1'))).toEqual(expected);
});

test('text in another character set than is named breaks type', async () => {
  const { ask } = await mapping([{ name: 'v' }], '${v}');
  const moscow = Buffer.from('{"v":"\xcc\xee\xf1\xea\xe2\xe0"}', 'latin1');
  expect(await ask(moscow)).toEqual(['v:type']);
  expect(await ask(moscow, { CamelCharsetName: 'nonsense' })).toEqual(['v:type']);
  expect(await ask(moscow, { CamelCharsetName: 'windows-1251' })).toBe('"Москва"');
  expect(await ask('v=Ren%E9')).toEqual(['v:type']);
});

test.each([
  ['jsonNesting', '{"v":[[1]]}'],
  ['xmlNesting', '<v><a><b/></a></v>'],
])('a body past %s names that limit', async (limit, body) => {
  const properties = { [`camelts.limits.${limit}`]: '2' };
  const { send } = await mapping([{ name: 'v', type: 'object' }], '1', { properties });
  expect((await send(body)).exception.violations).toMatchObject([
    { rule: 'type', message: expect.stringContaining(limit) },
  ]);
});

test('a large regex is tried on shorter values only', async () => {
  const { send } = await mapping([{ name: 'v', regex: '[ab]*a[ab]{999}c' }], '1');
  const { exception } = await send(JSON.stringify({ v: 'ab'.repeat(100_000) }));
  expect(exception.message).toContain('v is longer than camelts.limits.regexInput allows');
});

test('the default of an object keeps its numbers and order, and resolves placeholders', async () => {
  const { ask } = await startSteps(
    `- readParams:
    - name: v
      type: object
      default: {2: 1.50, 1: [1e3, 12345678901234567890, 7], text: '1.50', code: 007, to: '{{to}}'}
- writeParams: {template: '\${v}'}`,
    { properties: { to: 'Oslo' } },
  );
  expect(await ask('{}')).toBe(
    '{"2":1.50,"1":[1e3,12345678901234567890,7],"text":"1.50","code":"007","to":"Oslo"}',
  );
});
