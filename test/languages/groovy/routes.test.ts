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
    ['[\'70000\'].contains("$headers.n")', /GString/],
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
    ['["$body": 1]', 'suspicious', 2, /GString/],
  ])('reports %s', async (script, code, column, message) => {
    expect(await check(`// A first line.\n${script}`)).toMatchObject([
      { code, line: 7, column: column + 12, message: expect.stringMatching(message) },
    ]);
  });
});
