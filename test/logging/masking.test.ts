import { describe, expect, test } from 'vitest';
import { Transaction } from '../../src/core/transaction.js';
import { Masker } from '../../src/logging/mask/masker.js';

/** «…» marks what must be hidden; all else must stay. */
function check(marked, masker = new Masker(true), transaction = undefined) {
  const masked = masker.mask(marked.replace(/[«»]/g, ''), transaction);
  expect(masked).toBe(marked.replace(/«[^»]*»/g, '**********'));
}

const r = String.raw;

const SHAPES = {
  JSON: [
    '{"Password" : "«a b»", "n": 1}',
    '{"pin":«1234»,"cvv2": «12» }',
    '{"token":«["a","]"]»,"n":1}',
    '{"credentials":«{"a":{"b":"}"}}»,"n":1}',
    r`{"secret":"«a\"b\\»","n":"x"}`,
    r`{"in":"{\"pin\":\"«a\\\"b»\",\"n\":\"x\"}"}`,
    r`{"in":"{\"pin\":«77»,\"otp\":\n \"«x»\"}","n":1}`,
    r`{"in":"{\"pin\":\"«cut»","n":1}`,
    r`{"pass\u0077ord":"«x»"}`,
    '{"password":"«»"}',
    '{"url":"/a?token=«abc»","n":"x"}',
    r`{"head":"Authorization: «Basic abc»\r\nAccept: x"}`,
    '{"a":1,"password":"«cut sho»',
    '{"password":"«ab"cd»","n":1}',
    '[{"name":"password","value":"«x y»"},{"name":"user","value":"ada"}]',
    "{'api_key': '«it''s»', 'n': 1}",
  ],
  XML: [
    '<a><w:Password Type="x>y">«a b»</w:Password><n>x</n></a>',
    '<secret>«<![CDATA[a</secret>b]]>»</secret><n>x</n>',
    '<credentials>«<user>a</user><credentials>b</credentials>»</credentials>x',
    '<a token="«a b»" pin=\'«c»\' n="x"/>',
    r`<a password="«a\" pin="b c»" n="x"/>`,
    '<pin/><pin /><n>x</n>',
    '<pin value="«1»"/><entry key="db.password">«x»</entry><p name="otp" value="«2»"/>',
    '<m>&lt;pin&gt;«12»&lt;/pin&gt;&lt;n&gt;x&lt;/n&gt;</m>',
    r`{"xml":"<pin a=\"b\">«12»<\/pin><n>x<\/n>"}`,
    '<url>/a?token=«abc»</url><n>x</n>',
    '<a>\n<password>«\n  cut»',
  ],
  text: [
    'password=«a,b» state=x',
    'PASSWORD = «a» then',
    'DB_PASSWORD=«a» PGPASSWORD=«b» userPIN=«c» X-Api-Key: «d» api key: «e»',
    'secret="«a b»" x',
    'a=1&client_secret=«x%26y»&b=2',
    'card[cvv]=«1»&card%5Bpin%5D=«2»&b=2',
    'q=%7B%22pin%22%3A%22«1»%22%7D&b=2',
    'password=&b=2',
    'token: «Bearer abc» x',
    'Cookie: «a=1; b=2»\r\nSet-Cookie: «c=3; Path=/»\r\nAccept: x',
    'ftp://h?password=«RAW(a b&c)»&x=1',
    'db:\n  credentials:«\n    user: a\n    key: b»\n  host: x',
    'Content-Disposition: form-data; name="pin"\r\n\r\n«1 2»\r\n--b',
    "update t set pin = '«1»' where id = 2",
  ],
  maps: [
    '{pin=«12 34», a=b}',
    '{a={password=«x, y&z»}, b=c}',
    '{Authorization=«Bearer a», Accept=x}',
    'Got {token=«[a, b]», credentials=«{a=1, b=2}», n=x} today',
    '{password=«a}b», n=x}',
    '{password=, n=x}',
  ],
  shapes: [
    'amqp://guest:«pa:s@s/x»@host/orders?to=a@b',
    'redis://:«pw»@host:6379',
    r`{"u":"https:\/\/a:«b»@h\/x"}`,
    'postgres://ada:«cut»',
    'a -----BEGIN RSA PRIVATE KEY-----«\nabc\n»-----END RSA PRIVATE KEY----- b',
    '-----BEGIN PRIVATE KEY-----«\ncut»',
    'paid with «4111111111111111».',
    '«4111 1111 1111 1111» 12 29',
    '2 «4111-1111-1111-1111» «5555555555554444»',
    '{"n":«378282246310005»}',
    'n=«4111+1111+1111+1111»&x=1',
  ],
  harmless: [
    'shipping=a spin=b SPIN=c tokenizer=d tokenType=e user=f mapping: g',
    'the password was changed, and the token too',
    '4111111111111112 1615279838951 41111111111111110000 94111111111111111',
    'http://host:8080/a?mail=a@b.c and http://host:8080',
    '-----BEGIN PUBLIC KEY-----\nabc\n-----END PUBLIC KEY-----',
    '4 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 7 7 7 7 7',
  ],
};

describe.each(Object.entries(SHAPES))('%s', (_, texts) => {
  test.each(texts)('%j', (text) => check(text));
});

test('more keys match as the well-known ones do', () => {
  const masker = new Masker(true);
  masker.setKeys(['pan', ' idNumber', '', 'a+b']);
  check('{"ID_NUMBER":«1»,"cardPan":"«2»","japan":3,"a+b":«4»} <pan>«5»</pan>', masker);
});

test('a configured secret is hidden in every way of writing it, if it has four characters', () => {
  const masker = new Masker(true);
  for (const secret of ['p"ä& x', 'abc']) masker.addSecret(secret);
  check(r`«p"ä& x» «p\"ä& x» «p%22%C3%A4%26+x» «p&quot;ä&amp; x» abc`, masker);
});

test("a transaction's many secrets are all hidden, also those that came after a record", () => {
  const [masker, transaction] = [new Masker(true), new Transaction()];
  transaction.addSecret('first');
  check('«first» v17x', masker, transaction);
  for (let n = 10; n < 99; n++) transaction.addSecret(`v${n}x`);
  check('«first» «v17x» «v98x» v99x', masker, transaction);
});

test.each([
  ['"username":"GLU_MASK"', r`{"username" : "«a \" b»", "n":"x"}`],
  ['"username":"GLU_MASK"', r`"{\"username\":\"«a»\",\"n\":\"x\"}"`],
  ['"username":"GLU_MASK"', '{"username":"«cut sh»'],
  ["surname = 'GLU_MASK'", "where SURNAME='«O''Hara»' and town='x'"],
  ['REF/MASK/', 'REF/«a b»/x REF/«c»/'],
  ['NETMASK is GLU_MASK', 'NETMASK  is «a» x'],
  ['from MASK to MASK;', 'from «toronto» to «b c»; x'],
  ['GLU_MASK@example.org', 'by «ada»@example.org'],
])('the template %s masks %s', (template, text) => {
  const transaction = new Transaction();
  transaction.addMask({ payload: [template] });
  check(text, undefined, transaction);
});
