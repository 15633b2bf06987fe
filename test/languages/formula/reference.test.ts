import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { formulaPage, PAGE } from '../../../scripts/formula-reference.mjs';
import { signatureOf } from '../../../src/languages/formula/declare.js';
import { FUNCTION_GROUPS } from '../../../src/languages/formula/functions/index.js';
import { formulas, rsaIdentity } from './support.js';

const { key, cert, modulus } = rsaIdentity();
const MADE = { '<private key>': key, '<certificate>': cert, '<modulus>': modulus };

describe('the function reference', () => {
  it.each(Object.values(FUNCTION_GROUPS).flat())('has true examples of $name', async (declared) => {
    expect(declared.examples).not.toEqual([]);
    for (const { formula, given = {}, after = [], gives, like } of declared.examples) {
      const values = Object.entries(given).map(([name, value]) => [name, MADE[value] ?? value]);
      let result;
      for (const run of Object.values(await formulas({ ...[...after, formula] })))
        result = await run(Object.fromEntries(values));
      if (like) for (const text of [result, gives]) expect(text).toMatch(like);
      else expect(result).toBe(gives);
    }
  });

  it('is what `node scripts/formula-reference.mjs` writes', async () => {
    expect(fs.readFileSync(PAGE, 'utf8')).toBe(await formulaPage({ FUNCTION_GROUPS, signatureOf }));
  });
});
