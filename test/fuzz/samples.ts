import fs from 'node:fs';
import path from 'node:path';

const lines = (text) => text.trim().split('\n');

export const URIS = lines(`
timer:tick?period=5s&repeatCount=3&delay=-1
file:in/box?include=.*\\.csv&move=done/\${file:name}&antInclude=**/*.xml&sortBy=reverse:file:name
http://127.0.0.1:1/a%20b?httpMethod=POST&okStatusCodeRange=200-204,301&q=a+b
log:name?level=WARN&showAll=true&maxChars=10
seda:queue?size=10&timeout=1m30s
platform-http:/orders/{id}?httpMethodRestrict=GET,POST
cron:tab?schedule=0/5+*+*+*+*+?
sftp://me@127.0.0.1:1/in?password=RAW(a&b)&binary=true
netty:tcp://127.0.0.1:1?textline=true`);

export const PLACEHOLDERS = lines(`
{{name}} and {{missing:default}} {{?absent}}
{{env:NOT_SET:x}} {{sys:a:b}} {{a.{{name}}:{{name}}}}
{{nested}} \\{{name\\}} {{name?nested=false}} {{!flag}}
{{loop}} {{boolean:'a' == 'a'}}`);

export const SIMPLE = lines(`
Hello \${body} \${header.n} \${headers[list][0]} \${exchangeProperty.x}
\${header.n} > 1 && \${header.s} contains 'a' || \${body} regex '^a.*'
\${header.n} range '1..5' && \${header.s} !in 'a,b' && \${body} is 'String'
\${header.s.substring(1,2).toUpperCase()} \${header.map[a]?.b} \${header.list[last-1]}
\${date:now+1h:yyyy-MM-dd'T'HH:mm} \${date-with-timezone:header.n:UTC:EEE} \${random(1,5)}
\${header.n > 1 ? 'a' : \${header.s}} \${header.none} ?: 'x' \${header.n}++
\${iif(\${header.n} == 2,\${trim()},\${pad('a',5,'-')})} \${replace(a,b,\${body})}
\${bodyAs(String).length()} \${headerAs(n,Long)} \${substring(1,-1)} \${hash(\${body},SHA-256)}
\${list(1,2)} \${map(a,1)} \${sum(1,\${header.n})} \${split(\${header.s},',')} \${range(1,3)}
\${jsonpath($.a)} \${pretty(\${body})} \${join(',','&',\${header.list})} \${file:name.noext}
\${body} ~> \${trim()} ~> \${uppercase()} \${properties:name:x} \${collate(2)}`);

export const GROOVY = lines(`
def a = [1, 2.5, 'x']; a.collect { it * 2 }.findAll { v -> v != null }.join(',')
def m = [a: 1, 'b': [2, 3]]; m.each { k, v -> m.a += 1 }; "\${m.a} $m.b \${m?.c ?: 0}"
if (headers.n > 1 && body =~ /a(.)/) { return body[0..2] } else { body.size() ** 2 % 3 }
def t = 0; for (i in 1..<4) { t += i << 1 }; switch (t) { case 1..5: 'a'; break; default: t }
try { 'a' as Integer } catch (Exception e) { e.message } finally { headers.x = 1L }
new groovy.json.JsonSlurper().parseText(body).a*.b.sum() / 3
new XmlSlurper().parseText('<a b="1"><c>2</c></a>').c.text().padLeft(5, '0')
int f(int x) { x <=> 2 }; def (p, q) = [f(1), -1]; String.format('%05d %s', p, q)
headers.s.replaceAll('a', 'b').tokenize(',').sort().take(2) + headers.list[-1]
new Date(0).format('yyyy') + new BigDecimal('1.50').setScale(1, java.math.RoundingMode.HALF_UP)`);

export const JSONPATH = lines(`
$.a[0].b
$..b[*]
$['a','c'][-1:]
$.a[?(@.b > 1 && @.c == 'x' || !(@.d))].b
$.a[?(@.c =~ /x.*/i)]
$.a[?(@.b in [1, 2] && @.c size 1)].length()
$.sum($..b, 2)
$.a[0,1].keys()`);

/** The manual's example of each function, and a few with operators and references. */
export function formulas(root) {
  const manual = fs.readFileSync(path.join(root, 'docs/formulas.md'), 'utf8');
  return [
    "= (1 + ${header.n}) * -3 % 2 >= 4.5 / (2 - 1) && ${header.s} != 'a' || !true",
    '${header.s}/${body} ${lines[].sku} ${lines[0].sku}',
    ...manual.match(/(?<=^- `)[A-Z]\w+\([^`\n]{0,200}\)(?=`)/gm),
  ];
}

export const CSV = ['a,b,c\r\n1,"x ""y""\nz",\n\n4,5,6', '\ufeffsep=;\na;b\n"1";2,5\n# c'];

export const JSON_TEXTS = [
  '{"a": [{"b": 1, "c": "x"}, {"b": 2.50, "d": null}], "c": "\\u00e9\\n", "2": -1e3}',
  '[true, false, 12345678901234567890, [[], {}], ""]',
];

export const XML_TEXTS = [
  '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "x">]><a xmlns:p="u" p:b="1">&e;<c><![CDATA[<]]></c><!-- d --></a>',
];

export const LOG_TEXTS = lines(`
{"user": "a", "password": "b\\"c", "token": [1, {"x": 2}]}
<a password="x"><p:secret>y</p:secret><![CDATA[z]]></a>
sftp://me:pw@host/a?passphrase=RAW(a&b)&x=%7B%22token%22%3A1%7D
Authorization: Bearer abc.def, {apiKey=1, b=2} 4111 1111 1111 1111
-----BEGIN PRIVATE KEY----- abc -----END PRIVATE KEY----- &quot;secret&quot;: \\u0022`);

/** Route files of the examples and the manual. */
export function routeFiles(root, format) {
  const read = (folder, pattern) =>
    fs
      .readdirSync(path.join(root, folder), { recursive: true })
      .filter((name) => pattern.test(name))
      .sort()
      .map((name) => fs.readFileSync(path.join(root, folder, name), 'utf8'));
  const block = new RegExp(`(?<=\`\`\`${format}\n)[^\`]+`, 'g');
  const blocks = read('docs', /\.md$/).flatMap((page) => page.match(block) ?? []);
  const files = [...read('routes-examples', new RegExp(`\\.${format}$`)), ...blocks];
  return files.filter((text) => /^- (route|from|rest|beans|on|error)|<route/m.test(text));
}
