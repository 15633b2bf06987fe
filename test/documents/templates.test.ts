import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toTextOf } from '../../src/components/velocity/directives.js';
import { compileTemplate } from '../../src/components/velocity/template.js';
import { LoadError } from '../../src/core/problems.js';
import { SourceFile } from '../../src/core/source.js';
import { writeFiles } from '../support/routes.js';
import { faultsOf, startEach } from './support.js';

const compile = (text) =>
  toTextOf(
    compileTemplate(new SourceFile('t.vm', text), {
      macros: new Map(),
      templates: new Map(),
      nesting: 200,
    }),
  );
const render = (text) => compile(text)(new Map(Object.entries({ s: 'Oslo', m: { n: [1, 2] } })));

test.each([
  ['$s.toUpperCase() ${s}x $s.length() $m.n[-1] $m', 'OSLO Oslox 4 2 {n=[1, 2]}'],
  ['$no $!no ${no|"-"} \\$s \\$no \\#if $5 #fff', '$no  - $s \\$no #if $5 #fff'],
  ['#set($a = 7 / 2)#set($b = 7.0 / 2 + $a)#set($c = "$s " + $b)$a $c', '3 Oslo 6.5'],
  ['a\n  #if($m.n && !"")\n  b\n  #else\n  c\n  #end\nd ## note\ne', 'a\n  b\nd e'],
  ['#foreach($i in [3..1])$foreach.count:$i#if($i == 2)#break#end,#end$i', '1:3,2:2$i'],
  ['#foreach($i in [])x#{else}none#end', 'none'],
  ['#row(1)#macro(row $a $b="-")[$a$b$!bodyContent]#end#@row(2, 3)x#end', '[1-][23x]'],
  ['#define($d)<$s>#end#set($s = 1)#set($m.k = 2)$d$m.k#[[$s]]##stop no', '<1>2$s'],
])('velocity renders %j', (template, expected) => {
  expect(render(template)).toBe(expected);
});

test('a method that is missing fails the message instead of being printed', () => {
  expect(() => render('\n$s.shout()')).toThrow('t.vm:2: java.lang.String has no method shout()');
  expect(() => render('#macro(again)#again()#end#again()')).toThrow('deeper than 20');
});

test('any template compiles or is refused, and plain text is kept', () => {
  const pieces = fc.constantFrom(
    ...'#if( #end #else #set( #macro( #x( $a ${ } ) ( " \\ = . [ ] 1 ## #*'.split(' '),
  );
  const refused = fc.property(fc.array(pieces, { maxLength: 12 }), (parts) => {
    try {
      expect(compile(parts.join(''))).toBeTypeOf('function');
    } catch (error) {
      expect(error).toBeInstanceOf(LoadError);
    }
  });
  fc.assert(refused, { seed: 5, numRuns: 2000 });
  const plain = fc.string().map((text) => text.replace(/[$#]/g, '\n'));
  fc.assert(
    fc.property(plain, (text) => render(text) === text),
    { seed: 5 },
  );
});

test('templates include others, and come from headers only where that is allowed', async () => {
  const { ask, folder } = await startEach(
    [
      [{ to: 'velocity:t/main.vm' }],
      [{ to: 'velocity:dummy?allowTemplateFromHeader=true' }],
      [{ to: 'velocity:t/part.vm?contentCache=false' }],
    ],
    { 't/main.vm': '#parse("t/part.vm") #include("part.vm")', 't/part.vm': '<$body>' },
  );
  expect(await ask(0, Buffer.from('$headers'), { CamelVelocityTemplate: 'no' })).toBe(
    '<$headers> <$body>',
  );
  expect(await ask(1, 'a', { CamelVelocityTemplate: '[$body]' })).toBe('[a]');
  expect(await ask(1, 'a', { CamelVelocityResourceUri: 't/part.vm' })).toBe('<a>');
  await expect(ask(1, 'a', { CamelVelocityResourceUri: import.meta.filename })).rejects.toThrow(
    'not a file within',
  );
  writeFiles(folder, { 't/part.vm': 'new' });
  expect(await ask(2, 'a')).toBe('new');
});

test('mustache escapes, repeats and prints values as Java does', async () => {
  const { ask } = await startEach(
    [[{ unmarshal: { json: {} } }, { to: 'mustache:list.mustache' }]],
    {
      'list.mustache':
        '{{headers.TO}} {{{headers.to}}}\n{{#body.lines}}\n{{> line}}\n{{/body.lines}}\n{{^body.paid}}due{{/body.paid}}',
      'line.mustache': '{{sku}} {{price}} of {{body.lines.size}}{{constructor}}\n',
    },
  );
  const body = '{"lines":[{"sku":"a/b","price":4.0},{"sku":"c","price":0}]}';
  expect(await ask(0, body, { to: '<Liv>' })).toBe(
    '&lt;Liv&gt; <Liv>\na/b 4.0 of 2\nc 0 of 2\ndue',
  );
});

test.each([
  ['velocity:a.vm', { 'a.vm': 'a\n #if($a)\nb' }, { file: 'a.vm', line: 2, column: 2 }],
  [
    'velocity:a.vm',
    { 'a.vm': '#parse("b.vm")', 'b.vm': '\n#set($a 1)' },
    { file: 'b.vm', line: 2 },
  ],
  ['velocity:a.vm', { 'a.vm': '#evaluate($body)' }, { code: 'unsupported' }],
  ['mustache:a.txt', { 'a.txt': 'a\n{{/b}}' }, { file: 'a.txt', line: 2 }],
  ['mustache:none.txt', {}, { code: 'unresolved' }],
])('%s with %j is a fault at load', async (to, files, fault) => {
  expect(await faultsOf([{ to }], files)).toMatchObject([fault]);
});

test('a Velocity template nests no deeper than the setting', async () => {
  const files = { 'deep.vm': `${'#if(true)'.repeat(150)}a${'#end'.repeat(150)}` };
  const start = (options) => startEach([[{ to: 'velocity:deep.vm' }]], files, options);
  expect(await (await start()).ask(0, '')).toBe('a');
  const properties = { 'camelts.limits.expressionNesting': '20' };
  await expect(start({ properties })).rejects.toThrow('20 (camelts.limits.expressionNesting)');
});

test('a template in another code page needs its encoding', async () => {
  const files = { 'a.vm': Buffer.from('Hi\n\xc4\xe0', 'latin1') };
  expect(await faultsOf([{ to: 'velocity:a.vm' }], files)).toMatchObject([
    { message: expect.stringContaining('nor Windows-1252, at line 2') },
  ]);
  const { ask } = await startEach([[{ to: 'velocity:a.vm?encoding=windows-1251' }]], files);
  expect(await ask(0, '')).toBe('Hi\nДа');
});

test('a block that starts within a line keeps the line break after its #end', () => {
  expect(render('[ #if($s)\n1\n#end\n]')).toBe('[ 1\n\n]');
  expect(render('[\n#if($s)\n1\n#end\n]')).toBe('[\n1\n]');
});
