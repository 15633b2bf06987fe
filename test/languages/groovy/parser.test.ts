import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LoadError } from '../../../src/core/problems.js';
import { compileGroovy } from '../../../src/languages/groovy/script.js';

const context = { warn() {}, setting: () => 60_000 };
const evaluate = (script, bindings = {}) =>
  compileGroovy(script, context, Object.keys(bindings))(undefined, bindings);
const seeded = { seed: 20261220, numRuns: 400 };

const TOKENS =
  `def x y it String int if else for in while switch case default try catch return new import as
  ( ) [ ] { } , ; : . ?. *. ? ?: -> = == =~ + - * / ** ++ .. < > ! ~ @ $ \${ ' " ''' \\ 1 2.5 09 'a' "$x" /a/ // /*`.split(
    /\s+/,
  );

const PRECEDENCE = { '|': 1, '^': 2, '&': 3, '+': 4, '-': 4, '*': 5 };
const APPLY = {
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&': (a, b) => a & b,
  '+': (a, b) => (a + b) | 0,
  '-': (a, b) => (a - b) | 0,
  '*': Math.imul,
};

const { sum } = fc.letrec((tie) => ({
  sum: fc.oneof(
    { maxDepth: 5 },
    fc.nat(100_000).map((value) => ({ text: `${value}`, value, level: 9 })),
    fc
      .tuple(
        tie('sum'),
        fc.constantFrom(...Object.keys(APPLY)),
        fc.constantFrom(' ', '\n', ' /* c */ '),
        tie('sum'),
      )
      .map(([left, mark, gap, right]) => {
        const level = PRECEDENCE[mark];
        const side = (operand, least) =>
          operand.level < least ? `(${operand.text})` : operand.text;
        return {
          text: `${side(left, level)} ${mark}${gap}${side(right, level + 1)}`,
          value: APPLY[mark](left.value, right.value),
          level,
        };
      }),
  ),
}));

describe('the Groovy parser', () => {
  it('compiles any text, or refuses it with a place inside the text', () => {
    const soup = fc.array(fc.tuple(fc.constantFrom(...TOKENS), fc.constantFrom('', ' ', '\n')), {
      maxLength: 12,
    });
    const texts = fc.oneof(
      soup.map((parts) => parts.flat().join('')),
      fc.string({ unit: 'binary' }),
    );
    const property = fc.property(texts, (text) => {
      try {
        expect(compileGroovy(text, context)).toBeTypeOf('function');
      } catch (error) {
        expect(error).toBeInstanceOf(LoadError);
        expect(error.where.offset).toBeLessThanOrEqual(text.length);
      }
    });
    fc.assert(property, { ...seeded, numRuns: 3000 });
  });

  it('follows precedence, across line breaks and comments', () => {
    fc.assert(
      fc.property(sum, ({ text, value }) => void expect(evaluate(text)).toBe(value)),
      seeded,
    );
  });

  it('reads back any escaped string, and never reads a value as code', () => {
    const property = fc.property(fc.string({ unit: 'binary' }), (value) => {
      const escaped = value
        .replace(/[\\'"$]/g, '\\$&')
        .replaceAll('\n', '\\n')
        .replaceAll('\r', '\\r');
      expect(evaluate(`['${escaped}', "${escaped}", "$value"]`, { value })).toEqual([
        value,
        value,
        value,
      ]);
    });
    fc.assert(property, seeded);
  });

  it.each(['(', '[', '{ ', '"${', '!', 'a ? ', 'if (a) ', '{ a = '])(
    'refuses endless nesting of %s',
    (opener) => {
      expect(() => evaluate(opener.repeat(5000))).toThrow(/nests too deeply/);
    },
  );
});
