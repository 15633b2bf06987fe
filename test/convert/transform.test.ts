import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { transformRoutes } from '../../src/convert/transform.js';
import { SourceFile } from '../../src/core/source.js';
import { startRoutes, validateRoutes } from '../support/routes.js';
import { modelOf, registry } from './model.js';

async function convert(text, format) {
  const file = new SourceFile(text.startsWith('<') ? 'route.xml' : 'route.yaml', text);
  const result = await transformRoutes(file, format, registry);
  const messages = result.diagnostics.map(({ severity, message }) => `${severity}: ${message}`);
  return { text: result.text, messages };
}

const withSteps = (steps) => JSON.stringify([{ from: { uri: 'direct:a', steps } }]);
const inRoute = (xml) => `<route><from uri="direct:a"/>${xml}</route>`;
const asYaml = async (text) => parse((await convert(text, 'yaml')).text);
const stepsOf = async (text) => (await asYaml(text))[0].route.from.steps;
const asXml = async (text) => (await convert(text, 'xml')).text.replace(/>\s+</g, '><');

describe('old spellings', () => {
  test('YAML comes out in the long form, with no defaults and no values filled in', async () => {
    const old = `- from:
    timer: {timer-name: tick, period: "{{period}}"}
  steps:
    - set-header: {name: code, constant: 007}
    - log: {message: Hi, logging-level: warn}
    - seda: {name: next}`;
    const [{ route }] = await asYaml(old);
    expect(route).toEqual({
      from: {
        uri: 'timer',
        parameters: { timerName: 'tick', period: '{{period}}' },
        steps: [
          { setHeader: { name: 'code', expression: { constant: { expression: '007' } } } },
          { log: { message: 'Hi', loggingLevel: 'WARN' } },
          { to: { uri: 'seda', parameters: { name: 'next' } } },
        ],
      },
    });
  });

  test('a Spring file of Camel 2 loads with no warning afterwards', async () => {
    const spring = `<beans xmlns="http://www.springframework.org/schema/beans">
      <bean id="count" class="java.util.concurrent.atomic.AtomicInteger"><constructor-arg value="5"/></bean>
      <camelContext xmlns="http://camel.apache.org/schema/spring">${inRoute(
        '<setHeader headerName="a"><constant>1</constant></setHeader><inOnly uri="http4://localhost/x"/>',
      )}</camelContext></beans>`;
    for (const format of ['yaml', 'xml']) {
      const { text } = await convert(spring, format);
      expect(text).toContain('http://localhost/x');
      expect(await validateRoutes({ [`route.${format}`]: text })).toEqual([]);
    }
  });

  test('the steps of a REST verb become a route', async () => {
    const [{ rest }, { route }] = await asYaml('- rest: {get: [{uri: /a, steps: [{log: Hi}]}]}');
    expect(rest.get).toEqual([{ path: '/a', to: { uri: route.from.uri } }]);
    expect(route.from.steps).toEqual([{ log: { message: 'Hi' } }]);
  });

  test("a route's clauses go first among its steps", async () => {
    const xml = inRoute('<log message="a"/><onException><exception>E</exception></onException>');
    expect((await stepsOf(xml)).flatMap(Object.keys)).toEqual(['onException', 'log']);
  });
});

describe('XML', () => {
  test("has its elements in the order of Camel's schema", async () => {
    const doCatch = [{ steps: ['stop'], onWhen: { simple: 'true' }, exception: 'E' }];
    expect(
      await asXml(withSteps([{ doTry: { doFinally: {}, doCatch, steps: ['stop'] } }])),
    ).toContain(
      '<doTry><stop/><doCatch><exception>E</exception><onWhen><simple>true</simple></onWhen><stop/></doCatch><doFinally/></doTry>',
    );
  });

  test.each([
    ['timer', { period: 5, timerName: 't' }, 'timer:t?period=5'],
    ['log:a?level=WARN', { marker: 'x+y' }, 'log:a?level=WARN&amp;marker=RAW(x+y)'],
    ['http', { httpUri: 'localhost/a?b=1', c: 2 }, 'http:localhost/a?b=1&amp;c=2'],
    ['infinispan', { cacheName: 'c', hosts: '{{?h}}' }, 'infinispan:c?hosts={{?h}}'],
  ])('has the parameters of %s in its URI', async (uri, parameters, whole) => {
    expect(await asXml(withSteps([{ to: { uri, parameters } }]))).toContain(`<to uri="${whole}"/>`);
  });

  test("keeps a file's onException to the routes of that file", async () => {
    const failing = (name) =>
      `- from: {uri: "direct:${name}", steps: [{throwException: {exceptionType: java.lang.Exception, message: No}}]}`;
    const clause =
      '- onException: {exception: java.lang.Exception, handled: {constant: true}, steps: [{setBody: {constant: Sorry}}]}';
    const { text, messages } = await convert(`${clause}\n${failing('a')}`, 'xml');
    expect(messages).toEqual([expect.stringMatching(/^warning: .*routeConfiguration/)]);
    const { ask } = await startRoutes({ 'route.xml': text, 'route-b.yaml': failing('b') });
    expect(await ask('direct:a')).toBe('Sorry');
    await expect(ask('direct:b')).rejects.toThrow('No');
  });
});

describe('nothing is lost in silence', () => {
  test('what only Camel has is carried over, both ways', async () => {
    const xml =
      '<resumable resumeStrategy="s"/><filter><ognl resultType="int">a.b</ognl><marshal><avro library="Jackson"/></marshal></filter>';
    const { text, messages } = await convert(inRoute(xml), 'yaml');
    expect(messages).toEqual([]);
    expect(await asXml(text)).toContain(xml);
  });

  test.each([
    [withSteps([{ setBdy: {} }]), /^error: .*Did you mean "setBody"/],
    [withSteps([{ log: { mesage: 'a' } }]), /^error: .*Did you mean "message"/],
    [withSteps([{ setBody: { simple: 'a', constant: 'b' } }]), /^error: .*only one/],
    [withSteps([{ log: 'a\u0001' }]), /^error: XML cannot hold the character U\+0001/],
    ['# nothing', /^error: The file holds no route/],
    ['<routes>', /^error: <routes> is never closed/],
    [withSteps([{ setBody: { formula: '1' } }]), /^warning: "formula" is kept/],
    [`<camel><routeBuilder ref="a"/>${inRoute('')}</camel>`, /^warning: Left out: <routeBuilder>/],
    [`<camel><propertyPlaceholder location="a"/>${inRoute('')}</camel>`, /^warning: .*properties/],
  ])('%s', async (input, message) => {
    const { text, messages } = await convert(input, 'xml');
    expect(messages).toEqual([expect.stringMatching(message)]);
    expect(text === undefined).toBe(messages[0].startsWith('error'));
  });

  test('comments stay with what they describe', async () => {
    const yaml =
      '# Top\n- from:\n    uri: direct:a\n    steps:\n      # Why\n      - log: "# no" # Also\n# End';
    const { text } = await convert(yaml, 'xml');
    expect(text).toMatch(/Top -->\n<routes[^]*Why\s+Also\s+-->\s+<log[^]*End/);
    expect((await convert(text, 'yaml')).text).toMatch(/^# Top[^]*# Why\s+# Also\s+- log[^]*# End/);
  });

  test('any text survives as a value and as a parameter', async () => {
    const unit = fc.constantFrom(...' \n\t&<>"\'#:%+?=-]()\\aé0', 'RAW(', 'null', 'true');
    const property = fc.asyncProperty(fc.string({ unit, minLength: 1 }), async (text) => {
      const input = withSteps([
        { setHeader: { name: text, constant: { expression: text, trim: false } } },
        { to: { uri: 'log:a', parameters: { marker: text } } },
      ]);
      for (const format of ['yaml', 'xml']) {
        const output = (await convert(input, format)).text;
        expect(await modelOf(`a.${format}`, output)).toEqual(await modelOf('a.yaml', input));
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  }, 60_000);
});

test('the example of every step, language and format keeps its model in both formats', async () => {
  for (const kind of ['steps', 'languages', 'formats']) {
    // In XML a Kamelet's parameters are part of its name.
    for (const name of registry.names(kind).filter((one) => one !== 'kamelet')) {
      const example = parse((await registry.load(kind, name)).example ?? '[]', {
        schema: 'failsafe',
      });
      const isFile = example.some((item) => item.from ?? item.route);
      const input = isFile ? JSON.stringify(example) : withSteps(example);
      for (const format of ['yaml', 'xml']) {
        const output = await modelOf(`a.${format}`, (await convert(input, format)).text);
        expect(output, `${name} as ${format}`).toEqual(await modelOf('a.yaml', input));
      }
    }
  }
}, 60_000);
