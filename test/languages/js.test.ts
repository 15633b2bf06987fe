import { describe, expect, it } from 'vitest';
import { startSteps, validateRoutes } from '../support/routes.js';

const [unmarshal, marshal] = [{ unmarshal: { json: {} } }, { marshal: { json: {} } }];
const ORDER =
  '{"id":9007199254740993,"9":1,"2":2,"lines":[{"sku":"pen","price":10.0},{"sku":"ink","price":2.5}]}';

describe('js', () => {
  it.each([
    ['body.lines.map((line) => line.sku)', '["pen","ink"]'],
    ['body.lines[0].price === 10 && body.lines[0].price.toFixed(2)', '"10.00"'],
    [
      '{ first: body.lines[0], who: headers.WHO }',
      '{"first":{"sku":"pen","price":10.0},"who":"Ada"}',
    ],
    ['const n = body.lines.length\nif (n > 1) { "many" } else { "one" }', '"many"'],
    ['switch (headers.who) { case "Ada": 1; break; default: 2 }', '1'],
    ['try { null.x } catch { "caught" }', '"caught"'],
    ['if (!body.size) return Object.keys(body)', '["id","9","2","lines"]'],
    [
      '[headers.get("who"), body.lines.size(), body.containsKey("id"), body.constructor]',
      '["Ada",2,true,null]',
    ],
    ['exchange.getMessage().getHeader("n", Number) + message.headers.n', '"44"'],
    ['await Promise.resolve(typeof exchangeId)', '"string"'],
    ['const body = 1; body', '1'],
    ['body', ORDER],
  ])('evaluates %s', async (js, expected) => {
    const { ask } = await startSteps([unmarshal, { setBody: { js } }, marshal]);
    expect(await ask(ORDER, { who: 'Ada', n: '4' })).toBe(expected);
  });

  it('writes its changes through, and leaves the rest exact', async () => {
    const js =
      'body.lines.pop(); body.paid = true; delete body["2"]; headers.state = "seen"; properties.p = 1; variables.v = 2';
    const { send } = await startSteps([unmarshal, { script: { js } }, marshal]);
    const { body, headers, properties, variables } = await send(ORDER);
    expect(`${body}`).toBe(
      '{"id":9007199254740993,"9":1,"lines":[{"sku":"pen","price":10.0}],"paid":true}',
    );
    expect([headers.get('state'), properties.get('p'), variables.get('v')]).toEqual(['seen', 1, 2]);
  });

  it('sees bytes as text, sets the body, and logs', async () => {
    const js =
      'console.log("got", body); message.body = body.toUpperCase() + message.getBody(Buffer).length';
    const { ask, logs } = await startSteps([{ script: { js } }]);
    expect(await ask(Buffer.from('é'))).toBe('É2');
    expect(JSON.stringify(logs)).toContain('got é');
  });

  it('keeps an undeclared name to one exchange', async () => {
    const { ask } = await startSteps([{ setBody: { js: 'if (body) kept = body; kept' } }]);
    expect([await ask('first'), await ask(null)]).toEqual(['first', null]);
  });

  it.each([
    ['1 + * 2', 'invalid-expression', 5],
    ['x = Java.type(1)', 'needs-java', 5],
    ['require(1)', 'unsupported', 1],
  ])('refuses %s at load', async (js, code, column) => {
    const route = `- from:\n    uri: direct:a\n    steps:\n      - script:\n          js: ${js}\n`;
    expect(await validateRoutes(route)).toMatchObject([{ code, line: 5, column: column + 14 }]);
  });
});
