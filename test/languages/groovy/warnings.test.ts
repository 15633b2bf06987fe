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
    [`exchangeProperties.total = 1`, /In Camel, exchangeProperties is a copy/],
    [`exchange.setProperty('n', 1); exchangeProperties.n`, /copy from before the script/],
    [`body.with { toString() }`, /^toString.*closure's own/],
    [`body.collect(String::tokenize)`, /^tokenize.*it\.tokenize\(\)/],
    [`body.collect(java.util.List.&sum)`, /^sum.*it\.sum\(\)/],
  ])('warns at load of %s', (script, expected) => {
    expect(warningsFor(script)).toEqual([expect.stringMatching(expected)]);
  });

  it.each([
    `body.collect(String::trim)`,
    `exchange.setProperty('n', exchangeProperties.n + 1)`,
    `def ref = "R-$body"; ['R-7'].contains(ref)`,
  ])('is quiet at load about %s', (script) => expect(warningsFor(script)).toEqual([]));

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
    [`new StringBuilder(' a').trim()`, 'a', /rejects this call of trim/],
    [`def l = [1]; l.addFirst(0); l`, '[0, 1]', /rejects this call of addFirst/],
    [`'abc'.indexOf('c' as char)`, '2', /a char in the place of a String/],
    [`1.25.round(1L)`, '1.3', /a Long in the place of an int/],
    [`'abcd'[4 / 2]`, 'c', /indexing a java.lang.String/],
    [`[a: 1].sort().containsKey(1)`, 'false', /sorted map/],
    [`'a,b'.split(',').tail() instanceof List`, 'true', /is an array/],
    [`groovy.json.JsonOutput.toJson([(null): 1])`, '{"null":1}', /the key null/],
    [`[a: 1].keySet().getClass().simpleName`, 'LinkedHashSet', /another class/],
    [`def s = message.getBody(InputStream); s.text + s.text`, '77', /empty once it has been read/],
    [`try { body.padLeft([]) } catch (e) { 'none' }`, 'none', /caught a MissingMethodException/],
    [`try { 'a'.split('(') } catch (e) { 'bad' }`, 'bad', /caught a PatternSyntaxException/],
    [`try { assert !body } catch (Error e) { e.message }`, 'assert !body', /worded otherwise/],
    [`try { 'z'.decodeHex() } catch (e) { "$e".size() > 0 }`, 'true', /worded otherwise/],
    [`Date.parse('HH:mmZ', '10:00+01:00').time`, '32400000', /does not fit its pattern/],
    [`Date.parse('yyyyMMdd', '00000000').time < 0`, 'true', /Julian/],
    [`Date.parse('YYYY-MM-dd', '2024-05-06').time > 0`, 'true', /not YYYY/],
    [`new Date(0).format('HH', TimeZone.getTimeZone('UTC+8'))`, '08', /takes GMT/],
    [`new Date(0).format('z', TimeZone.getTimeZone('Asia/Bangkok')) != ''`, 'true', /another name/],
  ])('logs once for %s', async (text, reply, warning) => {
    expect(await outcomeOf([setBody(text)])).toEqual([reply, [expect.stringMatching(warning)]]);
  });
});

describe("an exception's message", () => {
  it.each([
    [`try { 'x'.toInteger() } catch (e) { e.message }`, 'For input string: "x"'],
    [`try { throw new IllegalStateException('own') } catch (e) { e.message }`, 'own'],
    [`try { 'z'.decodeHex() } catch (e) { 'unread' }`, 'unread'],
  ])('is no matter for a warning in %s', async (text, reply) => {
    expect(await outcomeOf([setBody(text)])).toEqual([reply, []]);
  });
});

describe('a view that an earlier script left', () => {
  const change = setBody('body.b = 2; body.size()');

  it.each([
    'message.body = [a: 1]; headers.keys = message.body.keySet()',
    'message.body = [a: 1]; headers.all = [values: message.body.values()]',
    'message.body = [a: 1]; headers.text = "is ${message.body}"',
  ])('is warned of once its source changes: %s', async (first) => {
    expect(await outcomeOf([script(first), change])).toEqual([
      '2',
      [expect.stringMatching(/left a view/)],
    ]);
  });

  it('is no matter for a warning if only a copy left', async () => {
    const first = script('message.body = [a: 1]; headers.keys = message.body.keySet().toList()');
    expect(await outcomeOf([first, change])).toEqual(['2', []]);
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
