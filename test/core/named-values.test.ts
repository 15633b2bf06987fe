import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NamedValues } from '../../src/core/named-values.js';

test('values and their copies behave as separate Maps would', () => {
  const action = fc.constantFrom(
    'set',
    'set',
    'set',
    'set',
    'get',
    'has',
    'delete',
    'copy',
    'filter',
    'list',
  );
  const operations = fc.array(fc.tuple(action, fc.nat(2), fc.nat(60)), {
    maxLength: 400,
    size: 'max',
  });
  fc.assert(
    fc.property(operations, (list) => {
      const pairs = [[new NamedValues(), new Map()]];
      for (const [step, [kind, which, number]] of list.entries()) {
        const [values, model] = pairs.at(-1 - (which % pairs.length));
        const name = `n${number}`;
        if (kind === 'set') [values, model].forEach((one) => one.set(name, step));
        else if (kind === 'copy') pairs.push([values.copy(), new Map(model)]);
        else if (kind === 'list') expect(values.size).toBe(model.size);
        else if (kind !== 'filter') expect(values[kind](name)).toBe(model[kind](name));
        else {
          values.deleteWhere((other) => other === name);
          model.delete(name);
        }
      }
      expect(pairs.map(([values]) => [...values])).toEqual(pairs.map(([, model]) => [...model]));
    }),
    { seed: 3, numRuns: 60 },
  );
});
