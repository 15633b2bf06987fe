import { expect, test } from 'vitest';
import { faultOf } from './evaluate.js';

test.each([
  ['Hi ${heder.name}', 'heder.name}', 'Did you mean "header"?'],
  ['a ${trim(${bdy})}', 'bdy})}', 'Did you mean "body"?'],
  ['a ${body', '${body', 'no closing'],
  ['${file:name.noxt}', 'name.noxt}', 'Did you mean "name.noext"?'],
  ['${replace(a)}', 'replace(a)}', 'too few arguments'],
  ['${random(ten)}', 'ten)}', 'ten'],
  ['${body[0}', '[0}', 'never closed'],
  ['${date:now:yyyy-qq}', 'yyyy-qq}', 'q'],
  ['${date:today:yyyy}', 'today:yyyy}', 'A date comes from'],
  ['${body} ?: guest', 'guest', 'must follow the operator'],
  ['${${body}}', '${body}}', 'never run as Simple'],
])('the template %s', async (template, from, message) => {
  expect(await faultOf(template)).toMatchObject({
    code: 'invalid-expression',
    from,
    message: expect.stringContaining(message),
  });
});

test.each([
  ['${body}>1', '>1', 'a space on each side'],
  ['${body} == gold', 'gold', 'Put text in quotes'],
  ['${body} > 1 and true', 'and true', 'Did you mean "&&"?'],
  ["${body} contians 'a'", "contians 'a'", 'Did you mean "contains"?'],
  ["${body} regex '[a'", "'[a'", '[a'],
  ["${body} range '1-5'", "'1-5'", 'two dots'],
  ["${body} == 'a", "'a", 'never closed'],
  ['(${body} > 1)', '(${body} > 1)', 'no parentheses'],
])('the predicate %s', async (predicate, from, message) => {
  expect(await faultOf(predicate, 'filter')).toMatchObject({
    code: 'invalid-expression',
    from,
    message: expect.stringContaining(message),
  });
});

test.each([
  ['${bodyAs(com.acme.Order)}', 'needs-java'],
  ['${type:com.acme.Codes.OK}', 'needs-java'],
  ['${a2a:text}', 'unsupported'],
  ['${jq(.${header.field})}', 'unsupported'],
  ['${stockQuote()}', 'unresolved'],
  [`${'${trim('.repeat(65)}${')}'.repeat(65)}`, 'limit'],
  [`\${${'true ? 1 : '.repeat(65)}2}`, 'limit'],
])('%.30s is refused as %s', async (template, code) => {
  expect((await faultOf(template)).code).toBe(code);
});
