import { expect, test } from 'vitest';
import { faultsOf, tableOf } from './support.js';

const PAYMENTS = `<all>
  <p id="1" ccy="EUR" to="b" due="2026-03-01">10</p><p id="2" ccy="USD" to="a" due="2025-12-24">5</p>
  <p id="3" ccy="EUR" to="a" due="2026-01-15">2.5</p><p id="4" to="a">1</p><p id="5" ccy="EUR" to="b">9</p>
</all>`;

async function expectAll(table, language = 'xquery') {
  expect(await tableOf(language, table, PAYMENTS)).toEqual(table);
}

test('group by gathers the other variables of each key', () =>
  expectAll([
    ['for $p in //p group by $c := $p/@ccy return concat($c, "=", sum($p))', 'EUR=21.5 USD=5 =1'],
    [
      'for $p at $n in //p let $to := $p/@to group by $to, $c := $p/@ccy return string-join($n)',
      '15 2 3 4',
    ],
    [
      'for $p in //p[@ccy] group by $c := $p/@ccy where count($p) > 1 return <t c="{$c}">{count($p)}</t>',
      '<t c="EUR">3</t>',
    ],
    [
      'for $p in //p group by $to := $p/@to order by sum($p) return ($to, for $q in $p group by $c := $q/@ccy return count($q))',
      'a 1 1 1 b 2',
    ],
    ['for $k in (1, "1", 1.0, 2) let $one := 1 group by $k return count($one)', '2 1 1'],
    [
      'declare function local:f($all) { for $a in $all group by $odd := $a mod 2 return sum($a) }; local:f(1 to 4)',
      '4 6',
    ],
    ['count(for $p in //none group by $c := $p return 1)', '0'],
    ['for $all in /all group by $c := $all/p return 1', expect.stringContaining('XPathException')],
  ]));

test('order by takes several keys, and keeps equal ones in their order', () => {
  const ids = (keys) => `string-join(for $p in //p order by ${keys} return $p/@id)`;
  return expectAll([
    [ids('$p/@to, number($p) descending'), '23415'],
    [ids('$p/@to descending'), '15234'],
    [ids('$p/@ccy empty greatest, $p'), '13524'],
    [ids('xs:date($p/@due) descending'), '13245'],
    ['for $k in (1, "a") order by $k descending return $k', expect.stringContaining('XPTY0004')],
  ]);
});

test('numbers and dates print by a picture', () =>
  expectAll([
    ['format-number(1234567.125, "#,##0.00")', '1,234,567.12'],
    ['format-number(//p[3], "€000.0#")', '€002.5'],
    ['format-number(-0.256, "0.0%;(0.0%)")', '(25.6%)'],
    ['format-number(1234.5678, "00.000e0")', '12.346e2'],
    ['format-number(1, "0.0.0")', expect.stringMatching(/: FODF1310: "0.0.0" is not a picture/)],
    [
      '("1;o", "Ww;o", "i", "A", "0.000") ! format-integer(112, .)',
      '112th One Hundred and Twelfth cxii DH 0.112',
    ],
    ['format-number(//none, "0")', 'NaN'],
    [
      'format-date(xs:date("2026-03-01"), "[FNn], [D1o] [MNn,*-3] [Y01] [[[W]]]")',
      'Sunday, 1st Mar 26 [9]',
    ],
    ['format-date(//p[1]/@due, "[D01].[M01].[Y]", "en", (), ())', '01.03.2026'],
    [
      'format-dateTime(xs:dateTime("2026-03-01T15:04:05.25+05:30"), "[h]:[m] [PN] [s].[f001] [Z]")',
      '3:04 PM 05.250 +05:30',
    ],
    ['format-time(xs:time("09:00:00"), "[Y]")', expect.stringContaining('FOFD1350')],
    [
      'format-date(xs:date("2026-03-01"), "[MNn]", "de", (), ())',
      expect.stringContaining('only in English'),
    ],
  ]));

test('patterns take flags, and sequences sort', () =>
  expectAll([
    ['matches("Tea", "^t e a$", "ix")', 'true'],
    ['replace("a.A.", "a.", "$", "qi")', '$$'],
    ['tokenize("1x2X", "x", "i") => string-join("|")', '1|2|'],
    ['sort((3, 10, 2))', '2 3 10'],
    ['sort(//p, (), function($p) { number($p) })/@id => count()', '5'],
    ['serialize(//p[4])', '<p id="4" to="a">1</p>'],
    ['for-each-pair((1, 2, 3), (10, 20), function($a, $b) { $a * $b })', '10 40'],
  ]));

test('XPath 3.1 has those functions too', () =>
  expectAll(
    [
      [
        { expression: 'format-number(sum(//p), "0.00")', saxon: true, resultType: 'String' },
        '27.50',
      ],
    ],
    'xpath',
  ));

test.each([
  ['for $a in //a order by $a collation "urn:x" return 1', 'unsupported'],
  ['for $a in //a group by $k := $nope return 1', 'invalid-expression'],
  ['for $a in //a group by return 1', 'invalid-expression'],
])('%s is refused at load', async (xquery, code) => {
  expect(await faultsOf([{ setBody: { xquery } }])).toMatchObject([{ code }]);
});
