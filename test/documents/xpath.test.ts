import fc from 'fast-check';
import { XmlDocument } from 'libxml2-wasm';
import { expect, test } from 'vitest';
import { LoadError } from '../../src/core/problems.js';
import { XPathCompiler } from '../../src/languages/xpath/compiler.js';
import { parseXml } from '../../src/support/xml/parse.js';
import { answers, faultsOf, startEach, tableOf, when } from './support.js';

const LIMITS = { nesting: 100, entityExpansion: 1000 };
const FLEET = `<fleet port="Oslo" xmlns:r="urn:register">
  <ship tons="402" name="Fram"><r:id>12345678901234567</r:id></ship>
  <ship name="Maud" tons="292.5"><note>a<![CDATA[<b]]></note></ship>
</fleet>`;
const text = (expression, more) => ({ expression, resultType: 'String', ...more });
const namespace = [{ key: 'x', value: 'urn:register' }];

test('results print and convert as in Camel', async () => {
  const table = [
    ['//ship/@name', 'FramMaud'],
    ['//ship[2]', '<ship name="Maud" tons="292.5"><note>a<![CDATA[<b]]></note></ship>'],
    [{ expression: '//x:id', namespace }, '<r:id xmlns:r="urn:register">12345678901234567</r:id>'],
    [{ expression: '//x:id', namespace, resultType: 'Long' }, '12345678901234567'],
    [{ expression: '//none', resultType: 'Integer' }, null],
    [{ expression: 'count(//ship)', resultQName: 'NUMBER' }, '2.0'],
    [text('//ship/@name'), 'Fram'],
    [text('sum(//@tons) * 100000000000000000000'), '69450000000000000000000'],
    [text('//ship[@name = $name]/@tons'), '292.5'],
    [text('concat(in:header("name"), function:simple("${header.name}"))'), 'MaudMaud'],
    [text('$other/a/@b'), 'c'],
    [text('/a/@b', { source: 'header:other' }), 'c'],
    [text('string-join(//ship/upper-case(@name), $name)', { saxon: true }), 'FRAMMaudMAUD'],
  ];
  expect(await tableOf('xpath', table, FLEET, { name: 'Maud', other: '<a b="c"/>' })).toEqual(
    table,
  );
});

test('each part of a split is a document, and Simple reads it', async () => {
  const aggregationStrategy =
    '#class:org.apache.camel.processor.aggregate.GroupedBodyAggregationStrategy';
  const steps = [{ setBody: { simple: '${xpath(/ship/@name)}' } }];
  const { ask } = await startEach([
    [{ split: { xpath: '/fleet/ship', aggregationStrategy, steps } }],
    when({ xpath: "$kind = 'urgent'" }),
  ]);
  expect(await ask(0, FLEET)).toBe('[Fram, Maud]');
  expect(await ask(1, 'not XML', { kind: 'urgent' })).toBe('yes');
});

test('nodes in a header compare and convert as their text', async () => {
  const tons = { setHeader: { name: 'tons', xpath: '//ship[1]/@tons' } };
  const { ask } = await startEach([
    [tons, ...when({ simple: "${header.tons} > 99 && ${header.tons} contains '40'" })],
    [tons, { setBody: { simple: '${headerAs(tons,Integer)}' } }],
  ]);
  expect([await ask(0, FLEET), await ask(1, FLEET)]).toEqual(['yes', '402']);
});

test('a body converts to a document, which fails if it is malformed', async () => {
  const { ask } = await startEach([[{ convertBodyTo: { type: 'org.w3c.dom.Document' } }]]);
  expect(await ask(0, '<?xml version="1.0"?><a></a>')).toBe('<a/>');
  await expect(ask(0, '<a>')).rejects.toThrow('line 1');
});

test('documents read alike in any encoding', async () => {
  const { ask } = await startEach([[{ setBody: { xpath: text('/a') } }]]);
  const declared = (name) => `<?xml version="1.0" encoding="${name}"?>\r\n<a>Tromsø</a>`;
  for (const body of [
    Buffer.from(declared('ISO-8859-1'), 'latin1'),
    Buffer.from(`\ufeff${declared('UTF-16')}`, 'utf16le'),
    Buffer.from(`\ufeff${declared('UTF-8')}`),
    Buffer.from('<a>Tromsø</a>', 'latin1'),
    '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY o "&#248;"><!ENTITY t "Troms&o;">]><a>&t;</a>',
  ])
    expect(await ask(0, body)).toBe('Tromsø');
});

const doubling = Array.from({ length: 30 }, (_, n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`);

test.each([
  ['<a>\n<b></a>', /line 2, column 7/],
  ['<p:a/>', /prefix of p:a/],
  [
    '<!DOCTYPE a [<!ENTITY s SYSTEM "route.yaml">]><a>&s;</a>',
    /external entity &s; is never loaded/,
  ],
  [`<!DOCTYPE a [<!ENTITY e0 "x">${doubling.join('')}]><a>&e30;</a>`, /xmlEntityExpansion/],
  ['<a>'.repeat(5000), /xmlNesting/],
])('bad XML %# fails with its cause', async (body, reason) => {
  expect((await answers('xpath', ['/a'], body))[0]).toMatch(reason);
});

test.each([
  ['/a[', /Expected a name/],
  ['/p:a', /prefix p is not bound/],
  ['upper-case(/a)', /saxon: true/],
])('%s is refused at load', async (xpath, message) => {
  expect(await faultsOf([{ setBody: { xpath } }])).toMatchObject([
    { code: 'invalid-expression', message: expect.stringMatching(message) },
  ]);
});

const compile = (path) =>
  new XPathCompiler(path, {
    prefixes: new Map(),
    variable: () => () => '',
    call: () => undefined,
  }).whole();
const { tree } = fc.letrec((tie) => ({
  tree: fc
    .tuple(
      fc.constantFrom('a', 'b'),
      fc.nat(3),
      fc.array(fc.oneof({ maxDepth: 3 }, fc.constantFrom('1', '2', '&lt;'), tie('tree')), {
        maxLength: 4,
      }),
    )
    .map(([name, n, inner]) => `<${name} n="${n}">${inner.join('')}</${name}>`),
}));

test('paths select what libxml2 selects', () => {
  const axes = 'child descendant parent ancestor following preceding self'.split(' ');
  const step = fc
    .tuple(
      fc.constantFrom('/', '//'),
      fc.constantFrom(...axes, 'following-sibling', 'preceding-sibling', 'ancestor-or-self'),
      fc.constantFrom('::a', '::*', '::node()', '::text()'),
      fc.constantFrom(
        '',
        '[1]',
        '[2]',
        '[last()]',
        '[@n > 1]',
        '[b][1]',
        '[position() < 3]',
        '[. = @n]',
      ),
    )
    .map((parts) => parts.join(''));
  const property = fc.property(
    tree,
    fc.array(step, { minLength: 1, maxLength: 3 }),
    (xml, steps) => {
      const path = `/*${steps.join('')}`;
      const summary = `concat(count(${path}), ':', ${path}, ':', (${path})[last()]/@n)`;
      const reference = XmlDocument.fromString(xml);
      const expected = reference.eval(summary);
      reference.dispose();
      expect(compile(summary)({ node: parseXml(xml, LIMITS), position: 1, size: 1 })).toBe(
        expected,
      );
    },
  );
  fc.assert(property, { seed: 5, numRuns: 400 });
});

test('a printed document reads back the same', () => {
  const property = fc.property(tree, (xml) => {
    expect(String(parseXml(xml, LIMITS))).toBe(xml.replace(/(<\w n="\d")><\/\w>/g, '$1/>'));
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

test('any text compiles or is refused', () => {
  const pieces = fc.constantFrom(
    ..."/ // a @ * [ ] ( ) . 1 ' $ :: | - = or count( text( ,".split(' '),
  );
  const property = fc.property(fc.array(pieces, { maxLength: 10 }), (parts) => {
    try {
      expect(compile(parts.join(''))).toBeTypeOf('function');
    } catch (error) {
      expect(error).toBeInstanceOf(LoadError);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 2000 });
});

test("Simple's xpath gives every node", async () => {
  const table = [
    ['${xpath(//b)} ${xpath(//b/text())} ${xpath(count(//b))}', '<b>1</b><b>2</b> 12 2'],
    ['${xpath(//c)} ${xpath(/a/d)} <${xpath(//none)}>', '3 <d><c>3</c></d> <>'],
  ];
  expect(await tableOf('simple', table, '<a><b>1</b><b>2</b><d><c>3</c></d></a>')).toEqual(table);
});
