import { describe, expect, it } from 'vitest';
import { encode } from '../../src/core/charsets.js';
import { startSteps, validateRoutes } from '../support/routes.js';

const roundTrip = (reading = {}, writing = {}) =>
  startSteps([{ unmarshal: { json: reading } }, { marshal: { json: writing } }]);

describe('the json format', () => {
  it('keeps digits and key order, and sets the content type', async () => {
    const text = '{"2":10.0,"1":[9007199254740993,1.0E-4],"__proto__":"é"}';
    const exchange = await (await roundTrip()).send(text);
    expect([`${exchange.body}`, exchange.headers.get('Content-Type')]).toEqual([
      text,
      'application/json',
    ]);
  });

  it.each([
    ['UTF-8', '\ufeff'],
    ['UTF-16LE', '\ufeff'],
    ['UTF-16BE', '\ufeff'],
    ['UTF-16LE', ''],
    ['UTF-16BE', ''],
    ['windows-1252', ''],
  ])('reads %s', async (charset, mark) => {
    const { ask } = await roundTrip();
    expect(await ask(encode(`${mark}{\r\n"price": "5 €"\r\n}\r\n`, charset))).toBe(
      '{"price":"5 €"}',
    );
  });

  it.each([
    [{}, { prettyPrint: true }, '{"a":[1,{}]}', '{\n  "a" : [ 1, { } ]\n}'],
    [
      {},
      { prettyPrint: true, library: 'Gson' },
      '{"a":[1,{}],"b":null}',
      '{\n  "a": [\n    1,\n    {}\n  ]\n}',
    ],
    [{}, { include: 'NON_EMPTY' }, '{"a":null,"b":[],"c":0}', '{"c":0}'],
    [
      {},
      { enableFeatures: 'SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS' },
      '{"b":1,"a":2}',
      '{"a":2,"b":1}',
    ],
    [{ enableFeatures: 'USE_BIG_DECIMAL_FOR_FLOATS' }, {}, '[1.50]', '[1.50]'],
    [
      { enableFeatures: 'ALLOW_COMMENTS,ALLOW_SINGLE_QUOTES,ALLOW_UNQUOTED_FIELD_NAMES' },
      {},
      "{a: /* c */ 'b'}",
      '{"a":"b"}',
    ],
    [{ useList: true, enableFeatures: 'ACCEPT_SINGLE_VALUE_AS_ARRAY' }, {}, '{}', '[{}]'],
  ])('reads with %j and writes with %j', async (reading, writing, text, expected) => {
    expect(await (await roundTrip(reading, writing)).ask(text)).toBe(expected);
  });

  it('reads UTF-8 with a stray Windows-1252 byte', async () => {
    const bytes = Buffer.concat([
      Buffer.from('["Müller 5 €","Zo'),
      Buffer.of(0xeb),
      Buffer.from('"]'),
    ]);
    expect(await (await roundTrip()).ask(bytes)).toBe('["Müller 5 €","Zoë"]');
  });

  it('asks for the name of another code page, and then reads it', async () => {
    const { send, ask } = await roundTrip();
    const bytes = encode('[\n"Москва"]', 'windows-1251');
    await expect(ask(bytes)).rejects.toThrow(/Line 2 .*CamelCharsetName/);
    expect(`${(await send(bytes, { CamelCharsetName: 'windows-1251' })).body}`).toBe('["Москва"]');
  });

  it('warns when it drops text after the first value', async () => {
    const { ask, logs } = await roundTrip();
    expect(await ask('[1]\n[2]')).toBe('[1]');
    expect(JSON.stringify(logs)).toContain('line 2, column 1 on is dropped');
  });

  it.each([
    [
      { simple: "${body.get('a')} ${body.get('s').asText()} ${body.path('x').path('y').asInt(7)}" },
      '[ 1, 2.0 ] x 7',
    ],
    [
      { groovy: `"$body \${body.has('s')} \${body.get('a').get(1).asLong()}"` },
      '{"a":[1,2.0],"s":"x"} true 2',
    ],
  ])('gives a JsonNode that prints as JSON, to %j', async (setBody, expected) => {
    const unmarshal = { json: { unmarshalType: 'com.fasterxml.jackson.databind.JsonNode' } };
    const { ask } = await startSteps([{ unmarshal }, { setBody }]);
    expect(await ask('{"a":[1,2.0],"s":"x"}')).toBe(expected);
  });

  it('writes dates as milliseconds, or in a pattern', async () => {
    const { ask } = await roundTrip(
      {},
      { dateFormatPattern: 'yyyy-MM-dd HH:mm', timezone: 'Asia/Tokyo' },
    );
    expect([await ask([new Date(0)]), await (await roundTrip()).ask([new Date(5)])]).toEqual([
      '["1970-01-01 09:00"]',
      '[5]',
    ]);
  });

  it.each([
    [{}, '{\n  "a": 1,\n}', /line 3, column 1/],
    [{ enableFeatures: 'FAIL_ON_TRAILING_TOKENS' }, '{} {}', /expected the end/],
    [{}, '', /No JSON content/],
    [{}, '['.repeat(1001) + ']'.repeat(1001), /limit of 1000/],
    [{ maxStringLength: 3 }, '["long"]', /limit of 3/],
    [{ unmarshalType: 'java.util.Map' }, '[]', /Cannot read java.util.Map/],
  ])('fails with %j on bad input', async (reading, text, message) => {
    await expect((await roundTrip(reading)).ask(text)).rejects.toThrow(message);
  });

  it.each([
    ['unmarshalType: com.acme.Order', 'needs-java'],
    ['enableFeatures: UNWRAP_ROOT_VALUE', 'unsupported'],
  ])('refuses %s', async (option, code) => {
    const route = `- from: {uri: "direct:a", steps: [{unmarshal: {json: {${option}}}}]}`;
    expect(await validateRoutes(route)).toMatchObject([{ code }]);
  });
});
