import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Exchange } from '../../../src/core/exchange.js';
import { JavaException } from '../../../src/core/java/exceptions.js';
import { LoadError } from '../../../src/core/problems.js';
import { compileSimple, compileSimplePredicate } from '../../../src/languages/simple/compile.js';
import { FUNCTIONS } from '../../../src/languages/simple/functions/index.js';
import { startSteps } from '../../support/routes.js';
import { HEADERS } from './evaluate.js';

const route = {
  application: { name: 'test', folder: '/absent', routes: () => [] },
  at: { file: {} },
  setting: ({ schema }) => schema.parse(undefined),
  hasBean: () => false,
  property: () => undefined,
  shared: (_, create) => create(),
  warn: () => undefined,
};

const NEEDS_LOADER = /^(jq|jsonpath|xpath|bean|ref|function|load|html)/;
const names = fc.constantFrom(...[...FUNCTIONS.keys()].filter((name) => !NEEDS_LOADER.test(name)));
const marks = fc.constantFrom(
  ...['${', '}', '(', ')', '[', ']', ',', "'", '"', '.', '?.', ':', '\\', '$', '++', ' ', '1', 'x'],
  ...[' == ', ' && ', ' ? ', ' : ', ' ?: ', ' ~> ', ' in ', ' regex ', '$init{', '}init$', ';\n'],
  ...['$a := ', '${body}', '${header.numbers}', '${header.person}', '${null}', '-2'],
);
const textOf = (piece, maxLength) => fc.array(piece, { maxLength }).map((parts) => parts.join(''));
const { call } = fc.letrec((tie) => ({
  argument: fc.oneof({ maxDepth: 2 }, textOf(marks, 2), tie('call')),
  call: fc
    .tuple(names, fc.array(tie('argument'), { maxLength: 3 }))
    .map(([name, args]) => `\${${name}(${args.join()})}`),
}));

function run(compile, text, headers = HEADERS()) {
  const exchange = new Exchange();
  exchange.body = 'a,b';
  exchange.headers.setAll(Object.entries(headers));
  return compile(text, route)(exchange);
}

test('any text is refused at a place within it, or runs, or fails as Java would', () => {
  const texts = fc.oneof(call, textOf(fc.oneof(marks, marks, names, call), 10));
  const compilers = fc.constantFrom(compileSimple, compileSimplePredicate);
  const property = fc.property(texts, compilers, (text, compile) => {
    try {
      run(compile, text);
    } catch (error) {
      if (error instanceof LoadError) expect(error.where.offset).toBeLessThanOrEqual(text.length);
      else expect(error).toBeInstanceOf(JavaException);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 1500 });
});

test('long runs of operators need no deep stack', () => {
  expect(run(compileSimplePredicate, `${'${header.n} == 5 && '.repeat(10_000)}true`)).toBe(true);
  expect(run(compileSimple, `\${body${'.trim()'.repeat(10_000)}}`)).toBe('a,b');
});

test('message content comes out as it went in', async () => {
  const ways = [
    '${body}',
    '${val(${body})}',
    '${concat(${body},${null})}',
    '${iif(true,${body},no)}',
    "${true ? '${body}' : 'no'}",
    '${header.absent} ?: ${body} ~> ${val($param)}',
    '${replace(x,${body},x)}',
    '${header.x.replace(x,${body})}',
    '${properties:absent:${body}}',
  ];
  const { ask } = await startSteps([{ setBody: { simple: ways.join('|') } }]);
  const content = textOf(
    fc.oneof(marks, fc.constantFrom('{{port}}', '\\n', '&quot;', '$param')),
    8,
  );
  const property = fc.asyncProperty(content, async (body) => {
    expect(await ask(body, { x: 'x' })).toBe(ways.map(() => body).join('|'));
  });
  await fc.assert(property, { seed: 7, numRuns: 300 });
});
