import { describe, expect, it } from 'vitest';
import { compileGroovy } from '../../../src/languages/groovy/script.js';

/** The text at which each warning points, with its message. */
function warningsFor(script) {
  const warnings: string[] = [];
  const warn = (_, message, { offset }) => warnings.push(`${script.slice(offset)}: ${message}`);
  compileGroovy(script, { warn, setting: () => 60_000 });
  return warnings;
}

describe('where the answer may not be that of Groovy', () => {
  it.each([
    [`def ref = "R-$body"; ['R-7'].contains(ref)`, /^contains.*GString/],
    [`def ref = body ? "R-$body" : ''; def copy = ref; copy in ['R-7']`, /GString/],
    [`def ref = "R-$body"; ref instanceof String`, /GString/],
    [`def refs = []; refs << "R-$body"; refs.indexOf('R-7')`, /^indexOf.*GString/],
    [`'k1' in [1].collect { "k$it" }`, /GString/],
    [`["k$body"].any { ['k1'].contains(it) }`, /^contains.*GString/],
    [`def f(n) { "k$n" }; ['k1'].contains(f(1))`, /^contains.*GString/],
    [`def known(k) { k in ['k1'] }; known("k$body")`, /GString/],
    [`def m = [r: "k$body"]; headers.containsKey(m.r)`, /^containsKey.*GString/],
    [`body.groupBy { "k$it" }`, /^"k.*This key/],
    [`body.collectEntries { ["k$it", it] }`, /^"k.*This key/],
    [`def keys = body.keySet(); body.c = 3; keys`, /^keySet.*toList/],
    [`def l = [1]; def s = "n=$l"; l << 2; s`, /^"n=.*toString/],
    [`message.getHeader('n', BigDecimal)`, /^getHeader.*Camel gives null/],
  ])('warns of %s', (script, expected) => {
    expect(warningsFor(script)).toEqual([expect.stringMatching(expected)]);
  });

  it.each([
    `String ref = "R-$body"; ['R-7'].contains(ref)`,
    `def ref = "R-$body"; ['R-7'].contains(ref.toString()) || ref == 'R-7' || ref.contains('7')`,
    `def ref = "R-$body"; def m = [:]; m[ref] = 1; headers.ref = ref`,
    `["k$body"].each { println it }; ['a'].each { ['b'].contains(it) }`,
    `def keys = body.keySet().toList(); body.c = 3; keys`,
    `def keys = body.keySet(); println keys; body.c = 3`,
  ])('is quiet about %s', (script) => {
    expect(warningsFor(script)).toEqual([]);
  });

  it('logs that JsonSlurper kept a huge integer exact', () => {
    const lines: string[] = [];
    const log = { isEnabled: () => true, write: (_, line) => lines.push(line) };
    const slurp = compileGroovy(
      'new groovy.json.JsonSlurper().parseText(text)[0]',
      { warn() {}, setting: () => 60_000, log },
      ['text'],
    );
    slurp(undefined, { text: '["12345678901234567890", 1234567890123456789]' });
    expect(lines).toEqual([]);
    expect(slurp(undefined, { text: '[12345678901234567890]' })).toBe(12345678901234567890n);
    expect(lines).toEqual([expect.stringContaining('past 64 bits')]);
  });
});
