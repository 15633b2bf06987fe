import fs from 'node:fs';
import { expect, test } from 'vitest';
import { FUNCTIONS } from '../../../src/languages/simple/functions/index.js';
import { HEADERS, printed } from './evaluate.js';

test.each([
  ["${uppercase()} ${lowercase('A,B')} ${capitalize('a b')}", 'HELLO WORLD a,b A B'],
  ["<${trim(' a ')}> <${normalizeWhitespace(' a   b ')}>", '<a> <a b>'],
  ['${substring(6)} ${substring(-6)} ${substring(1,1,${header.word})}', 'World Hello b'],
  ["${substringBefore(' ')} ${substringAfter(W)} ${substringBetween(H,o)}", 'Hello orld ell'],
  ['${replace( ,$&)} ${replace(b,&empty;,${header.word})}', 'Hello$&World ac'],
  ['${pad(${header.n},-3,0)} ${pad(a,3,.)} ${concat(a,b,-)}', '005 a.. a-b'],
  ['${quote()} ${unquote(${quote(a)})} ${safeQuote(${header.n})}', '"Hello World" a 5'],
  ["${split('a|b','|')} ${join(+,#,${header.numbers})}", '[a, b] #3+#1+#2'],
  ['${length(é)} ${size(${header.person})} ${size(${null})}', '2 3 0'],
  ['${hash(abc,MD5)}', '900150983cd24fb0d6963f7d28e17f72'],
  ['${base64Encode(Camel)} ${base64Decode(Q2FtZWw=)}', 'Q2FtZWw= Camel'],
  ['${abs(-4)} ${ceil(2.1)} ${floor(-2.1)} ${range(3)} ${random(4,5)}', '4 3 -3 [1, 2] 4'],
  ['${sum(${header.numbers},-1)} ${average(1,2)} ${min(3,2)} ${max(3,20)}', '5 1 2 20'],
  ['${sum(9007199254740992,1)}', '9007199254740993'],
  ['${list(a,${header.n})} ${map(2,b,1,a)} ${newEmpty(set)}', '[a, 5] {2=b, 1=a} []'],
  ['${distinct(b,a,b)} ${reverse(1,2)} ${sort(${header.numbers},true)}', '[b, a] [2, 1] [3, 2, 1]'],
  ['${shuffle(b,c,a)} ~> ${sort()}', '[a, b, c]'],
  ['${listAdd(${header.numbers},x)} ~> ${listRemove(0)}', '[1, 2, x]'],
  ['${mapAdd(${map(a,1)},b,2)} ~> ${mapRemove(a)}', '{b=2}'],
  ["${forEach(${header.numbers},'n${body}')}", '[n3, n1, n2]'],
  ['${filter(${header.numbers},${body} > 1)}', '[3, 2]'],
  ['${header.numbers} ~> ${collate(2)} ${header.numbers} ~> ${skip(2)}', '[[3, 1], [2]] [2]'],
  ["${iif(${header.n} > 1,'a,b',c)} ${not(${header.no})} ${contains(WORLD)}", 'a,b true true'],
  ['${isEmpty(${header.empty})} ${isAlpha(Zoë)} ${isNumeric(-1)}', 'true true false'],
  [
    '${kindOfType(1)} ${kindOfType(${header.person})} ${bodyType.simpleName}',
    'number object String',
  ],
  ['${headerAs(n,Double)} ${int:header.absent} ${convertTo(012,Long)}', '5.0 0 12'],
  ['${setHeader(a,1)}${setVariable(b,int,02)}${header.a} ${variables}', '1 {b=2}'],
  ["${date-with-timezone:header.at-1h30m:GMT+05:30:yyyy-MM-dd'T'HH:mm}", '2024-02-29T16:34'],
  ['${date-with-timezone:header.at+${header.n}h:UTC:HH}', '17'],
  ['${toJson(${header.person})}', '{"name":"Ada","tags":["vip","early"],"phone":null}'],
  ['${simpleJsonpath(header:person,tags[last])}${simpleJsonpath(header:person,?age)}', 'early'],
  ["${pretty('<a><b>x</b></a>')}", '<a>\n  <b>\n    x\n  </b>\n</a>'],
  ['${type:org.apache.camel.Exchange.FILE_NAME}', 'CamelFileName'],
  ['${uuid(simple)} ${uuid(simple)} ${uuid(random).length()}', '1 2 36'],
  [
    '${setAttachment(a.txt)}${attachmentContentAsText(0)} ${attachment[a.txt].name}',
    'Hello World a.txt',
  ],
  ["${htmlDecode('<p>a&amp;b</p><script>x</script><p>c')}", 'a&b c'],
  [
    '${htmlClean(<a href=javascript:x onclick=y>a</a><img src=z><b>&lt;</b>)}',
    '<a rel="nofollow">a</a><b>&lt;</b>',
  ],
])('%s', async (template, expected) => {
  expect(await printed(template)).toBe(expected);
});

test.each([
  ["${throwException('no stock',java.io.IOException)}", 'no stock'],
  ["${assert(${header.n} > 9,'too few')}", 'too few'],
  ['${properties:absent}', 'not found'],
  ['${date:header.word:yyyy}', 'Cannot find Date'],
  ['${range(0,2000000000)}', 'simpleGeneratedSize'],
  ['${pad(a,2000000000)}', 'simpleGeneratedSize'],
  ['${load(${val(..)}/${header.word})}', "application's folder"],
])('%s fails the message', async (template, message) => {
  await expect(printed(template)).rejects.toThrow(message);
});

test('file names are taken apart', async () => {
  const template =
    '${file:ext} ${file:name.ext.single} ${file:name.noext} ${file:onlyname.noext.single}';
  expect(await printed(template, null, { CamelFileName: 'in.d/a.tar.gz' })).toBe(
    'tar.gz gz in.d/a a.tar',
  );
});

test('properties and files are looked up, also by a computed name', async () => {
  const options = { properties: { 'rate.abc': '21' }, files: { 'texts/abc.txt': 'terms' } };
  const template =
    '${properties:rate.${header.word}} ${properties:other:a:b} ${propertiesExist:!other} ${load(texts/abc.txt)} ${load(texts/${header.word}.txt)}${load(none?optional=true)}';
  expect(await printed(template, null, HEADERS(), options)).toBe('21 a:b true terms terms');
});

test('the manual names every function', () => {
  const manual = fs.readFileSync(new URL('../../../docs/simple.md', import.meta.url), 'utf8');
  const isOtherSpelling = (name) => /^attachments(Content|Header)/.test(name);
  const missing = [...FUNCTIONS.keys()].filter(
    (name) => !isOtherSpelling(name) && !new RegExp(`[\`{]${name}\\b`).test(manual),
  );
  expect(missing).toEqual([]);
});

test('an exchange knows when it was created', async () => {
  const before = Date.now();
  const created = Number(await printed('${date:exchangeCreated} ~> ${body.time}'));
  expect(created).toBeGreaterThanOrEqual(before);
  expect(created).toBeLessThanOrEqual(Date.now());
});
