import { expect, test } from 'vitest';
import { faultsOf, startEach, tableOf, when } from './support.js';

const JSON_ORDER =
  '{"id":9007199254740993,"lines":[{"sku":"tea","price":4.0},{"sku":"jam","price":2.5}]}';
const XML_ORDER = '<order>\n <line sku="tea">4</line>\n <line sku="jam">2</line>\n</order>';

test('jq filters JSON, and reads the exchange', async () => {
  const table = [
    ['.id', '9007199254740993'],
    ['.lines[0]', '{\n  "sku" : "tea",\n  "price" : 4.0\n}'],
    ['.lines[].sku', '[tea, jam]'],
    ['[.lines[].price] | add # the total', '6.5'],
    ['header("Who") + header("none", "!") + constant("?")', '") | env!?'],
    ['.lines | empty', null],
    [{ expression: '.lines[1]', resultType: 'java.util.Map' }, '{sku=jam, price=2.5}'],
    ['.lines | error("no stock")', expect.stringMatching(/JsonQueryException: no stock$/)],
  ];
  expect(await tableOf('jq', table, JSON_ORDER, { who: '") | env' })).toEqual(table);
});

test('jq results split, marshal and decide', async () => {
  const aggregationStrategy =
    '#class:org.apache.camel.processor.aggregate.GroupedBodyAggregationStrategy';
  const steps = [{ setBody: { simple: '${jq(.sku)}${jsonpath($.price)}${body.get("sku")}' } }];
  const { ask } = await startEach([
    [{ split: { jq: '.lines', aggregationStrategy, steps } }],
    [{ setBody: { jq: '{skus: [.lines[].sku]}' } }, { marshal: { json: {} } }],
    when({ jq: '.lines | length > 2' }),
  ]);
  expect(await ask(0, JSON_ORDER)).toBe('[tea4.0tea, jam2.5jam]');
  expect(await ask(1, JSON_ORDER)).toBe('{"skus":["tea","jam"]}');
  expect(await ask(2, JSON_ORDER)).toBe('no');
});

test('jsonata is a language and a component', async () => {
  const { ask } = await startEach(
    [
      [{ setBody: { jsonata: '$sum(lines.price) & $headers.unit' } }],
      [{ to: 'jsonata:skus.jsonata?outputType=JsonString' }],
      [{ setBody: { jsonata: '$error("no stock")' } }],
    ],
    { 'skus.jsonata': '{"skus": lines.sku}' },
  );
  expect(await ask(0, JSON_ORDER, { unit: ' kr' })).toBe('6.5 kr');
  expect(await ask(1, JSON_ORDER)).toBe('{"skus":["tea","jam"]}');
  await expect(ask(2, JSON_ORDER)).rejects.toThrow('no stock');
});

test('xquery selects and builds', async () => {
  const table = [
    [
      '<all>{ for $l in //line order by $l/@sku return string($l/@sku) }</all>',
      '<all>jam tea</all>',
    ],
    ['//line', '<line sku="tea">4</line><line sku="jam">2</line>'],
    [{ expression: 'sum(//line)', resultType: 'Integer' }, '6'],
    [{ expression: '/order', resultType: 'String' }, '42'],
    ['declare variable $in.headers.who external; <a>{$in.headers.who}</a>', '<a>&lt;b/&gt;</a>'],
    ['xs:date("2024-02-28") + xs:dayTimeDuration("P1D")', '2024-02-29'],
  ];
  expect(await tableOf('xquery', table, XML_ORDER, { who: '<b/>' })).toEqual(table);
  const { ask } = await startEach(
    [[{ to: 'xquery:count.xq' }], when({ xquery: '//line[. > 3]' })],
    {
      'count.xq': 'xquery version "1.0";\n<count>{ count(//line) }</count>',
    },
  );
  expect([await ask(0, XML_ORDER), await ask(1, XML_ORDER)]).toEqual(['<count>2</count>', 'yes']);
});

test.each([
  [{ setBody: { jq: '.a | nope(1)' } }, { code: 'invalid-expression' }],
  [{ setBody: { jsonata: 'a +' } }, { code: 'invalid-expression' }],
  [{ setBody: { xquery: '$undeclared' } }, { code: 'invalid-expression' }],
  [{ setBody: { xquery: 'doc("other.xml")' } }, { code: 'unsupported' }],
  [{ setBody: { xquery: 'for $a allowing empty in //a return 1' } }, { code: 'unsupported' }],
  [{ to: 'xquery:bad.xq' }, { code: 'invalid-resource', file: 'bad.xq', line: 2 }],
  [{ to: 'jsonata:bad.jsonata' }, { code: 'invalid-resource', file: 'bad.jsonata', line: 2 }],
])('%j is refused at load', async (step, fault) => {
  const files = { 'bad.xq': '1 +\n ]', 'bad.jsonata': '{\n"a": ]}' };
  expect(await faultsOf([step], files)).toMatchObject([fault]);
});
