import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toPlain } from '../../src/core/java/json.js';
import { readXml } from '../../src/formats/xml/reader.js';
import { writeXml } from '../../src/formats/xml/writer.js';
import { readYaml } from '../../src/formats/yaml/reader.js';
import { writeYaml } from '../../src/formats/yaml/writer.js';
import { startRoutes, startSteps, validateRoutes } from '../support/routes.js';

const json = { json: {} };
const convert = async (from, to, body) =>
  (await startSteps([{ unmarshal: from }, { marshal: to }])).ask(body);

describe('jacksonXml', () => {
  test.each([
    [
      {},
      '<r id="7"><a>007</a><b/><a c="1">x</a></r>',
      '{"id":"7","a":["007",{"c":"1","":"x"}],"b":""}',
    ],
    [
      {},
      '<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><i:a i:nil="true"/></r>',
      '{"a":null}',
    ],
    [{}, '\n<?xml version="1.0"?><r><__proto__><![CDATA[<]]></__proto__></r>', '{"__proto__":"<"}'],
    [{}, Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>', 'latin1'), '{"":"é"}'],
    [{ useList: true }, '<r><a>1</a><b><c>2</c></b></r>', '["1",{"c":"2"}]'],
  ])('%j reads %s', async (options, text, expected) => {
    expect(await convert({ jacksonXml: options }, json, text)).toBe(expected);
  });

  test.each([
    [
      {},
      '[1,null,{"a":"<&"}]',
      '<ArrayList><item>1</item><item/><item><a>&lt;&amp;</a></item></ArrayList>',
    ],
    [
      { rootName: 'r', include: 'NON_NULL' },
      '{"p":{"c":"\\"","":9.0},"n":null}',
      '<r><p c="&quot;">9.0</p></r>',
    ],
    [
      { rootName: 'r', prettyPrint: true },
      '{"a":{"b":[1,2]}}',
      '<r>\n  <a>\n    <b>1</b>\n    <b>2</b>\n  </a>\n</r>\n',
    ],
  ])('%j writes %s', async (options, text, expected) => {
    expect(await convert(json, { xml: options }, text)).toBe(expected);
  });

  test.each([
    ['<r>\n<a></r>', 'line 2, column 7'],
    ['<!DOCTYPE r [<!ENTITY e SYSTEM "route.yaml">]><r>&e;</r>', 'No DTD is read'],
    ['<a>'.repeat(600), 'camelts.limits.documentNesting'],
    ['', 'root element'],
  ])('bad input %# fails with its cause', async (text, cause) => {
    await expect(convert({ xml: {} }, json, text)).rejects.toThrow(cause);
  });

  test('a key cannot add markup', async () => {
    await expect(convert(json, { xml: {} }, '{"a><b":1}')).rejects.toThrow('cannot be a name');
  });

  test('REST services bind with it', async () => {
    const { url } = await startRoutes(`
- restConfiguration: {bindingMode: xml, xmlDataFormat: jacksonXml}
- rest: {post: [{path: /orders, to: "direct:order"}]}
- from: {uri: "direct:order", steps: [{setBody: {simple: "\${body[who]}"}}]}`);
    const body = '<order><who><name>Ada</name></who></order>';
    const reply = await fetch(`${url}/orders`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/xml' },
    });
    expect(await reply.text()).toBe('<LinkedHashMap><name>Ada</name></LinkedHashMap>');
  });

  test('it reads what it wrote', () => {
    const text = fc.string({ unit: fc.constantFrom(...'a <>&"]\r\n\té😀') });
    const { map } = fc.letrec((tie) => ({
      item: fc.oneof({ maxDepth: 3 }, text, tie('map')),
      value: fc.oneof(tie('item'), fc.array(tie('item'), { minLength: 2, maxLength: 3 })),
      map: fc.dictionary(fc.constantFrom('a', 'b', 'é-1'), tie('value'), {
        minKeys: 1,
        maxKeys: 3,
      }),
    }));
    const property = fc.property(map, fc.boolean(), (value, pretty) => {
      const written = writeXml('r', value, { pretty, omit: () => false, maxDepth: 50 });
      expect(readXml(written, 50).root).toEqual(value);
    });
    fc.assert(property, { seed: 5, numRuns: 200 });
  });
});

describe('yaml', () => {
  const yaml = { yaml: {} };
  test.each([
    [
      '[1, 10.0, 0x1F, 1_000, "7", !!str 8, yes, y, ~, 9007199254740993]',
      '[1,10.0,31,1000,"7","8",true,"y",null,9007199254740993]',
    ],
    [
      '[2024-01-02, 2024-01-02 03:00:00.5 +3, 2024-13-45]',
      '[1704153600000,1704153600500,"2024-13-45"]',
    ],
    [
      'base: &b {x: 1, y: 2}\nmore: {<<: *b, y: 3}\nnone:',
      '{"base":{"x":1,"y":2},"more":{"x":1,"y":3},"none":null}',
    ],
  ])('reads %s', async (text, expected) => {
    expect(await convert(yaml, json, text)).toBe(expected);
  });

  test('writes as SnakeYAML lays it out', async () => {
    const text = '{"id":"007","tags":["a","b,c"],"lines":[{"n":1.0},{"note":"x\\ny"}]}';
    expect(await convert(json, yaml, text)).toBe(
      "id: '007'\ntags: [a, 'b,c']\nlines:\n- {n: 1.0}\n- note: |-\n    x\n    y\n",
    );
  });

  const doubling = Array.from({ length: 24 }, (_, n) => `- &a${n + 1} [*a${n}, *a${n}]`).join('\n');
  test.each([
    ['a: 1\nb: "open', 'line 2, column'],
    ['a: 1\n---\nb: 2', 'second document'],
    ['!!java.io.File x', 'only Java'],
    ['&a [*a]', 'no anchor'],
    [`- &a0 [x]\n${doubling}`, 'camelts.limits.yamlSize'],
    [`${'['.repeat(510)}${']'.repeat(510)}`, 'camelts.limits.documentNesting'],
    ['['.repeat(20_000), 'Malformed YAML'],
  ])('bad input %# fails with its cause', async (text, cause) => {
    await expect(convert(yaml, json, text)).rejects.toThrow(cause);
  });

  test('it reads what it wrote', () => {
    const text = fc.oneof(
      fc.string({ unit: fc.constantFrom(...'a1 .:-#,[\'"\n\t~<é\u2028'), maxLength: 6 }),
      fc.constantFrom('no', '1e3', '<<'),
    );
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        text,
        fc.integer(),
        fc.constantFrom(null, true, 0.5),
        fc.array(tie('value'), { maxLength: 4 }),
        fc.dictionary(text, tie('value'), { maxKeys: 4 }),
      ),
    }));
    const property = fc.property(value, fc.boolean(), (data, prettyFlow) => {
      const read = readYaml(writeYaml(data, prettyFlow, 50), {
        size: 1e6,
        depth: 50,
        collectionAliases: 0,
      });
      expect(toPlain(read)).toEqual(data);
    });
    fc.assert(property, { seed: 5, numRuns: 500 });
  });
});

describe('base64', () => {
  test.each([
    [{}, 'Pz8/Pg==\r\n'],
    [{ lineLength: 5, lineSeparator: '\n' }, 'Pz8/\nPg==\n'],
    [{ lineLength: 0, urlSafe: true }, 'Pz8_Pg'],
  ])('%j writes %j, and reads it', async (base64, text) => {
    expect(await (await startSteps([{ marshal: { base64 } }])).ask('???>')).toBe(text);
    expect(await (await startSteps([{ unmarshal: { base64 } }])).ask(text)).toBe('???>');
  });

  test('other text is refused, not half read', async () => {
    const { ask } = await startSteps([{ unmarshal: { base64: {} } }]);
    await expect(ask('QUJD\n{x')).rejects.toThrow('line 2, column 1');
    await expect(ask('QQ==QQ==')).rejects.toThrow('follows the padding');
  });
});

describe('the dataformat component', () => {
  test('takes a format with options, a library or a declared id', async () => {
    const { ask } = await startRoutes(`
- dataFormats: [{csv: {id: bars, delimiter: "|"}}]
- from:
    uri: direct:a
    steps:
      - to: dataformat:jackson:unmarshal?useList=true
      - to: dataformat:bars:marshal`);
    expect(await ask('direct:a', '[[1,2]]')).toBe('1|2\r\n');
  });

  test.each([
    ['cvs:marshal', 'unknown-format'],
    ['csv:marshal?delimter=x', 'unknown-option'],
    ['avro:marshal', 'unsupported'],
  ])('refuses %s', async (rest, code) => {
    const route = `- from: {uri: "direct:a", steps: [{to: "dataformat:${rest}"}]}`;
    expect(await validateRoutes(route)).toMatchObject([{ code }]);
  });
});
