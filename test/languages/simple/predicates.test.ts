import { expect, test } from 'vitest';
import { holds } from './evaluate.js';

test.each([
  "${header.word} == 'abc'",
  "${header.word} =~ 'ABC'",
  "${header.n} == '5'",
  "${header.digits} == '007'",
  "'1.1' != '1.10'",
  '${header.price} > 2',
  '${header.digits} < 10',
  '4 < ${header.n}',
  "${header.word} < 'b'",
  "${header.no} == 'FALSE'",
  '${header.absent} == null',
  '${header.empty} != null',
  "${body} contains 'o W'",
  "${body} ~~ 'WORLD'",
  "${header.person[tags]} !contains 'vi'",
  "${body} starts with 'He' && ${body} endsWith 'ld'",
  "${header.word} regex '\\w{3}'",
  "${header.word} !regex 'b'",
  "${header.n} in '4,5'",
  '2 in ${header.numbers}',
  "${header.absent} not in 'a,b'",
  '${header.n} range 1..5',
  "${header.price} !range '1..2'",
  "${header.numbers} is 'java.util.List'",
  '${header.n}++ == 6',
  '${body} ~> ${length()} > 10',
  '${header.no} ? false : true',
  "'a && b' == 'a && b'",
  '${header.absent} == null || ${body.shout()}',
  '${header.word}',
])('%s holds', async (predicate) => {
  expect(await holds(predicate)).toBe(true);
});

test.each([
  '${header.absent} < 1',
  '${header.absent} >= 1',
  "${header.absent} startsWith ''",
  '${header.empty}',
  '${header.no}',
  'true || false && false',
])('%s does not hold', async (predicate) => {
  expect(await holds(predicate)).toBe(false);
});

test('bytes compare as their text', async () => {
  expect(await holds("${body} == 'é' && ${body} contains 'é'", Buffer.from('é'))).toBe(true);
});

test("a backslash in a predicate's text is no escape", async () => {
  expect(await holds("${body} == 'C:\\temp\\new'", 'C:\\temp\\new')).toBe(true);
});
