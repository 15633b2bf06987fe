import { describe, expect, test } from 'vitest';
import { startSteps } from '../../support/routes.js';
import { HEADERS, printed } from './evaluate.js';

describe('templates', () => {
  test.each([
    ['${body} / ${in.body} / $simple{body}', 'Hello World / Hello World / Hello World'],
    [
      '${header.WORD}${headers.word}${header:word}${header[word]}${header["word"]}',
      'abc'.repeat(5),
    ],
    ['<${header.absent}> <${header.absent.trim()}> <${null}>', '<> <> <>'],
    ['${header.app.user} ${headers.size}', 'root 10'],
    ['${header.${val(word)}}', 'abc'],
    ['a\\tb\\} $5 {"c": "${header.n}"} C++ ? x : y', 'a\tb} $5 {"c": "5"} C++ ? x : y'],
    ['${header.n}++ ${header.digits}-- ${header.word}--${header.n}', '6 6 abc--5'],
    ["${header.empty} ?: ${header.no} ?: 'guest' here", 'guest here'],
    ["${header.n > 9 ? 'high' : ${header.n > 3 ? 'middle' : 'low'}}", 'middle'],
    ["${header.word == 'abc' ? 'a : b' : 'c ? d'}", 'a : b'],
    [
      "${substringAfter(' ')} ~> ${concat('x',$param)} ~> ${uppercase()} ${body}",
      'XWORLD Hello World',
    ],
    ["${substringAfter('#')} ?~> ${size()}", 'null'],
    ['${header.person[tags][last]} ${header.numbers[last-1]} ${header.person.name}', 'early 1 Ada'],
    ['${header.numbers[${header.numbers[2]}]}', '2'],
    ['<${header.person[phone]?.length()}${header.numbers[9]?.toString()}>', '<>'],
    ["${body.replace('o', ',)').substring(${header.n}).split(' ')[1]}", 'W,)rld'],
    ['${header.digits.concat(007)}', '7007'],
    ['<${header.person[constructor]}${header.person[__proto__]}>', '<>'],
    ["${exchange.getIn().getHeader('word')}", 'abc'],
  ])('%s', async (template, expected) => {
    expect(await printed(template)).toBe(expected);
  });

  test.each([
    ['${header.numbers[3]}', 'outside a list of 3'],
    ['${header.person[phone].length()}', 'the value before it is null'],
    ['${body[id]}', 'unmarshalled'],
    ['${body.shout()}', 'shout not found'],
    ['${header.absent}++', 'null'],
  ])('%s fails the message', async (template, message) => {
    await expect(printed(template)).rejects.toThrow(message);
  });

  test('a lone function keeps the type of its value', async () => {
    const { send } = await startSteps([{ setBody: { simple: '${header.numbers}' } }]);
    expect((await send(null, HEADERS())).body).toEqual([3, 1, 2]);
  });

  test('a failing chain leaves the body as it was', async () => {
    const { send } = await startSteps([{ setBody: { simple: '${uppercase()} ~> ${abs()}' } }]);
    const { body, exception } = await send('text');
    expect([body, exception.name]).toEqual(['text', 'org.apache.camel.TypeConversionException']);
  });

  test('an init block declares variables and functions', async () => {
    const template = `$init{
      // worked out once
      $who := \${uppercase()};
      $whole := 'Dear $who;';
      $tidy ~:= \${trim()} ~> \${lowercase()};
    }init$
$whole $tidy() \${tidy(' X ')} \${variable.who} $other`;
    expect(await printed(template, 'Ada')).toBe('Dear ADA; ada x ADA $other');
  });
});

describe('options', () => {
  test('trimResult and pretty shape the result', async () => {
    expect(await printed({ expression: '${body}', trimResult: true }, ' a\n')).toBe('a');
    expect(await printed({ expression: '{"a":[${body}]}', pretty: true }, 1)).toBe(
      '{\n\t"a": [\n\t\t1\n\t]\n}\n',
    );
  });

  test("nested evaluates the routes' own templates, and refuses a message's", async () => {
    const { ask } = await startSteps([
      { setHeader: { name: 'own', constant: 'Hi ${header.name}' } },
      { setBody: { simple: { expression: '${body} ?: ${header.own}', nested: true } } },
    ]);
    expect(await ask(null, { name: '${env.PATH}' })).toBe('Hi ${env.PATH}');
    await expect(ask('${env.PATH}')).rejects.toThrow('came from a message');
  });
});
