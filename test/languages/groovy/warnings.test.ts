import { describe, expect, it } from 'vitest';
import { compileGroovy } from '../../../src/languages/groovy/script.js';
import { startSteps } from '../../support/routes.js';

const script = (groovy) => ({ script: { groovy } });
const setBody = (groovy) => ({ setBody: { groovy } });

/** The text at which each warning points, with its message. */
function warningsFor(script) {
  const warnings: string[] = [];
  const warn = (_, message, { offset }) => warnings.push(`${script.slice(offset)}: ${message}`);
  compileGroovy(script, { warn, setting: () => 60_000 });
  return warnings;
}

/** The last reply to two messages, and the warnings that were logged. */
async function outcomeOf(steps) {
  const { ask, logs } = await startSteps(steps);
  await ask('7');
  const reply = await ask('7');
  return [reply, logs.filter(({ level }) => level === 'warn').map(({ msg }) => msg)];
}

describe('where the answer may not be that of Groovy', () => {
  it.each([
    [`message.getHeader('n', BigDecimal)`, /^getHeader.*Camel gives null/],
    [`body.with { toString() }`, /^toString.*closure's own/],
    [`body.collect(String::tokenize)`, /^tokenize.*it\.tokenize\(\)/],
    [`body.collect(java.util.List.&sum)`, /^sum.*it\.sum\(\)/],
  ])('warns at load of %s', (script, expected) => {
    expect(warningsFor(script)).toEqual([expect.stringMatching(expected)]);
  });

  it.each([`body.collect(String::trim)`, `def ref = "R-$body"; ['R-7'].contains(ref)`])(
    'is quiet at load about %s',
    (script) => expect(warningsFor(script)).toEqual([]),
  );

  it.each([
    [
      `new groovy.json.JsonSlurper().parseText('[12345678901234567890]')[0]`,
      '12345678901234567890',
      /past 64 bits/,
    ],
    [`message.getBody(List)`, '[7]', /no converter from java.lang.String to java.util.List/],
    [`[properties: 1].properties`, '1', /get\('properties'\)/],
    [`def f(HashMap m) { m.a }; f(new TreeMap([a: 1]))`, '1', /takes no java.util.TreeMap/],
    [`new String(Base64.decoder.decode('YQ==\\n'))`, 'a', /white space/],
    [`["a$body"].collect(String::toUpperCase)`, '[A7]', /it.toUpperCase/],
    [`List.of(1) << 2`, '[1, 2]', /would not let it/],
    [`Arrays.asList(1).add(2)`, 'true', /would not let it/],
    [`[k7: 1] + ["k$body": 2]`, '{k7=2}', /one key here/],
    [`['7', "$body"] as Set`, '[7]', /one item here/],
    [`headers.containsKey("$body")`, 'false', /take no/],
    [`body.bytes.encodeHex() == '37'`, 'true', /equals no text/],
    [`def l = [1, 2]; def s = l.subList(0, 1); l << 3; s`, '[1]', /subList/],
  ])('logs once for %s', async (text, reply, warning) => {
    expect(await outcomeOf([setBody(text)])).toEqual([reply, [expect.stringMatching(warning)]]);
  });
});

describe('a GString that an earlier script left', () => {
  const inHeader = { setHeader: { name: 'ref', groovy: '"R-$body"' } };

  it.each([
    [inHeader, `['R-7'].contains(headers.ref)`],
    [inHeader, `def alias = [headers.ref]; 'R-7' in alias`],
    [inHeader, `['R-7': 1].containsKey(headers.ref)`],
    [inHeader, `headers.ref in (['R-7'] as Set)`],
    [setBody('"R-$body"'), `body instanceof String`],
    [setBody('[lines: [[ref: "R-$body"]]]'), `body.lines[0].ref.equals('R-7')`],
    [script('exchange.setProperty("p", "R-$body")'), `exchangeProperties.p in ['R-7']`],
    [
      script('exchange.setVariable("global:g", "R-$body")'),
      `exchange.getVariable('global:g') in ['R-7']`,
    ],
  ])('is a String, with a warning: %j, then %s', async (first, second) => {
    expect(await outcomeOf([first, setBody(second)])).toEqual([
      'true',
      [expect.stringMatching(/earlier script/)],
    ]);
  });

  it.each([
    [inHeader, `headers.ref == 'R-7' && headers.ref.contains('7') && ['R-7': true][headers.ref]`],
    [inHeader, `!(headers.ref in ['R-8']) && body in ['7']`],
    [script('headers.ref = "R-$body".toString()'), `headers.ref in ['R-7']`],
  ])('is no matter for a warning: %j, then %s', async (first, second) => {
    expect(await outcomeOf([first, setBody(second)])).toEqual(['true', []]);
  });
});
