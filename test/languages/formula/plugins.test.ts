import { describe, expect, it } from 'vitest';
import { defineFunction } from '../../../src/index.js';
import { tableOf } from '../../../src/library/definitions.js';
import { runCli } from '../../support/cli.js';
import { temporaryFolder } from '../../support/routes.js';
import { evaluate, faultsOf } from './support.js';

const options = {
  plugins: [
    tableOf([
      defineFunction({
        name: 'cents',
        parameters: { amount: 'decimal', places: 'integer?' },
        run: ({ amount, places = 2 }) => amount.withScale(places, 'HALF_UP'),
      }),
      defineFunction({ name: 'HALF', parameters: { n: 'number' }, run: async ({ n }) => n / 2 }),
      defineFunction({ name: 'LAST', parameters: { rows: 'list' }, run: ({ rows }) => rows.pop() }),
    ]),
  ],
};

describe('defineFunction', () => {
  it.each([
    ['CENTS(1.095)', '1.10'],
    ['Cents(${none},1)', null],
    ['= HALF(1) + CENTS(HALF(5),0) * HALF(4)', '6.5'],
    ['= LAST(rows) + LAST(rows)', '4'],
    ['LAST([])', null],
  ])('%s gives %s', async (formula, result) => {
    expect(await evaluate(formula, { rows: [1, 2] }, options)).toBe(result);
  });

  it.each([
    ['CENTS()', 'CENTS(amount, places?) takes 1 or 2 arguments'],
    ['CENTS(ten)', 'must be a number'],
    ['CENST(1)', 'Did you mean "CENTS"?'],
  ])('is checked in %s', async (formula, message) => {
    expect((await faultsOf(formula, options))[0].message).toContain(message);
  });

  it('refuses a faulty declaration', () => {
    expect(() => defineFunction({ name: 'a b', parameters: {}, run() {} })).toThrow('"name"');
    expect(() => defineFunction({ name: 'A', parameters: { s: 'string' }, run() {} })).toThrow(
      'one of text',
    );
  });

  it('loads from --plugin', async () => {
    const cwd = temporaryFolder({
      'card.ts': `import { defineFunction } from 'camelts';
        export const hint = defineFunction({
          name: 'CARD_HINT',
          parameters: { pan: 'text' },
          run: ({ pan }) => 'ending in ' + pan.slice(-4),
        });`,
      'route.yaml': `- from:
    uri: timer:once?repeatCount=1&delay=0
    steps: [{setBody: {formula: CARD_HINT(123456)}}, {log: '\${body}'}]`,
    });
    const args = ['run', 'route.yaml', '--plugin', 'card.ts', '--max-messages=1'];
    expect((await runCli(args, { cwd })).stdout).toContain('ending in 3456');
  });
});
