import { describe, expect, it } from 'vitest';
import { startSteps, validateRoutes } from '../../support/routes.js';

const setBody = (groovy) => ({ setBody: { groovy } });
const [unmarshal, marshal] = [{ unmarshal: { json: {} } }, { marshal: { json: {} } }];

function check(script) {
  const lines = script.replace(/^/gm, '            ');
  return validateRoutes(
    `- from:\n    uri: direct:a\n    steps:\n      - script:\n          groovy: |\n${lines}\n`,
  );
}

describe('groovy in a route', () => {
  it('reads the message through its bindings', async () => {
    const { ask } = await startSteps([
      { setVariable: { name: 'tier', constant: 'gold' } },
      setBody(
        `"\${body.toUpperCase()} $headers.WHO $variables.tier \${request.getHeader('n', Long) * 1000} \${exchange.in.body.size()}"`,
      ),
    ]);
    expect(await ask(Buffer.from('hi'), { who: 'Ada', n: '1700000000' })).toBe(
      'HI Ada gold 1700000000000 2',
    );
  });

  it('changes the exchange in a script step, whose result is dropped', async () => {
    const script = `body.total = body.lines.sum { it * 1.5 }; headers.count = 2L; exchange.setVariable('global:seen', true); 'dropped'`;
    const { send, application } = await startSteps([
      unmarshal,
      { script: { groovy: script } },
      marshal,
    ]);
    const exchange = await send('{"2":10.0,"lines":[1,2]}');
    expect(`${exchange.body}`).toBe('{"2":10.0,"lines":[1,2],"total":4.5}');
    expect(exchange.headers.get('count')).toBe(2);
    expect(application.globalVariables.get('seen')).toBe(true);
  });

  it("gives plain objects, and calls the methods of users' own", async () => {
    const { send } = await startSteps([
      setBody('[net: body.net, gross: body.getNet() + body.tax()]'),
    ]);
    class Invoice {
      net = 10;
      tax() {
        return 2;
      }
    }
    expect((await send(new Invoice())).body).toEqual({ net: 10, gross: 12 });
  });

  it('hands dates, ranges and built JSON on to the route', async () => {
    const script = `headers.due = java.time.LocalDate.of(2024, 1, 31).plusMonths(1); headers.pages = 1..3
      def json = new groovy.json.JsonBuilder(); json { order { id 7 } }`;
    const { ask } = await startSteps([
      setBody(script),
      marshal,
      {
        setBody: {
          simple: '${header.due} ${header.pages} ${header.pages.iterator().next()} ${body}',
        },
      },
    ]);
    expect(await ask('')).toBe('2024-02-29 1..3 1 {"order":{"id":7}}');
  });

  it.each([
    ['[a: ["$body"]]', { a: ['7'] }],
    ['[1].collect { [v: "$body"] }.groupBy { "k$body" }', { k7: [{ v: '7' }] }],
    ['["$body"] as Set', new Set(['7'])],
    ['[1].stream().map { "$body" }', ['7']],
    ['def l = []; message.body = [l]; l << "$body"; message.body', [['7']]],
    ['def m = [a: 1]; def v = m.values(); m.b = "$body"; [v]', [[1, '7']]],
  ])('leaves only plain text of the GStrings in %s', async (script, expected) => {
    const { send } = await startSteps([setBody(script)]);
    expect((await send('7')).body).toEqual(expected);
  });

  it('leaves plain text in whatever it changes, even if it then fails', async () => {
    const script = `def text = "n$headers.n"; headers.h = text; exchange.setProperty('p', [text]); variables.v = text
      body.list << text; body.list.add(0, [text]); body.list[5] = text; body.map.k = text; body.own.receive(text, [text])
      body.entries.each { it.value = text }; Collections.addAll(body.set, text); throw new IOException(text)`;
    const { send } = await startSteps([
      {
        doTry: {
          steps: [{ script: { groovy: script } }],
          doCatch: [{ exception: ['java.io.IOException'], steps: [{ log: 'caught' }] }],
        },
      },
    ]);
    const taken = [];
    const own = { receive: (...args) => taken.push(structuredClone(args)) };
    // A list this long is searched once, and after that only where it changes.
    const body = { list: Array(40).fill(0), map: {}, entries: { a: 1 }, set: new Set(), own };
    for (const n of [1, 2]) {
      const [text, exchange] = [`n${n}`, await send(body, { n })];
      expect([
        exchange.headers.get('h'),
        exchange.properties.get('p'),
        exchange.variables.get('v'),
      ]).toEqual([text, [text], text]);
      expect([body.list[0], body.list[5], body.list.at(-1)]).toEqual([[text], text, text]);
      expect([body.map.k, body.entries.a, [...body.set].at(-1)]).toEqual([text, text, text]);
      expect(taken.at(-1)).toEqual([text, [text]]);
    }
  });

  it('joins any number of GStrings that show a list', async () => {
    const { ask } = await startSteps([
      setBody('def l = [1]; def s = "$l"; 30000.times { s += "$l" }; l << 2; s.size()'),
    ]);
    expect(await ask('')).toBe(`${30001 * '[1, 2]'.length}`);
  });

  it('writes to the log', async () => {
    const { send, logs } = await startSteps([
      { script: { groovy: "log.warn('{} of {}', 1, [a: 2]); println body" } },
    ]);
    await send('plain');
    expect(JSON.stringify(logs)).toMatch(/1 of \{a=2\}.*plain/);
  });

  it('keeps nothing from one exchange for the next', async () => {
    const { ask } = await startSteps([setBody('if (body) kept = body; kept')]);
    expect(await ask('first')).toBe('first');
    await expect(ask(null)).rejects.toThrow('No such property: kept');
  });

  it.each([
    ['try { while (true) {} } catch (e) { 1 }', /camelts.limits.scriptTime/],
    ['headers.n * headers.n', /Integer overflow/],
    ['(1..2000000000).sum()', /more than 10000000 items/],
    ["new groovy.xml.XmlSlurper().parseText('<a>\\n<b></a>')", /line 2, column 7/],
    ['exchange.exception = new IOException("no")', /^no$/],
  ])('fails only the message for %s', async (script, message) => {
    const { ask } = await startSteps([setBody(script)], {
      properties: { 'camelts.limits.scriptTime': '50' },
    });
    await expect(ask('', { n: 70000 })).rejects.toThrow(message);
  });
});

describe('groovy at load', () => {
  it.each([
    ['import java.nio.file.Paths', 'needs-java', 8, /file component/],
    ['def day = java.time.Year.now()', 'needs-java', 11, /LocalDate/],
    ['System.exit(1)', 'needs-java', 8, /System.exit/],
    ["'ls'.execute()", 'unsupported', 6, /execute/],
    ['exchange.context.registry', 'unsupported', 18, /no registry/],
    ['class Order {}', 'unsupported', 1, /TypeScript bean/],
    ['new JsonSlurper()', 'invalid-expression', 5, /import groovy.json.JsonSlurper/],
    ['def x = (1 + ) * 2', 'invalid-expression', 14, /Expected a value/],
    ['body ==~ /(/', 'invalid-expression', 10, /Unclosed group/],
    ['bdy.size()', 'suspicious', 1, /Did you mean "body"/],
    ['body.toUpercase()', 'suspicious', 6, /toUpercase/],
    ['[].collect(String::tokenize)', 'suspicious', 20, /In Groovy/],
  ])('reports %s', async (script, code, column, message) => {
    expect(await check(`// A first line.\n${script}`)).toMatchObject([
      { code, line: 7, column: column + 12, message: expect.stringMatching(message) },
    ]);
  });
});
