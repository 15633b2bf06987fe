import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startSteps } from '../support/routes.js';
import { faultsOf, SEEDED } from './support.js';

test('formulas run in order, and a value is never read as one', async () => {
  const { ask } = await startSteps(`
- readParams: [{name: v}, {name: w}]
- deriveParams:
    - {name: p.copy, formula: "\${v}"}
    - {name: p.twice, formula: "\${p.copy}|\${p.copy}"}
- writeParams: {template: "\${p}"}`);
  const value = fc.array(fc.constantFrom('= 1 + 1', '${w}', 'LENGTH(', ')', ',', '"', '{{port}}'));
  await fc.assert(
    fc.asyncProperty(value, async (pieces) => {
      const v = pieces.join('');
      const written = await ask(JSON.stringify({ v, w: 'x' }));
      expect(JSON.parse(written)).toEqual({ copy: v, twice: `${v}|${v}` });
    }),
    SEEDED,
  );
});

test('a sum of money is exact', async () => {
  const { ask } = await startSteps(`
- readParams: [{name: a, type: float}, {name: b, type: float}]
- deriveParams: [{name: cents, formula: "= (\${a} + \${b}) * 100"}]
- writeParams: {template: "\${cents}"}`);
  const cents = fc.bigInt(100n, 10n ** 24n);
  const money = (value) => String(value).replace(/\d\d$/, '.$&');
  await fc.assert(
    fc.asyncProperty(cents, cents, async (a, b) => {
      expect(await ask(`{"a":${money(a)},"b":${money(b)}}`)).toBe(String(a + b));
    }),
    SEEDED,
  );
});

test('what is derived from a secret is secret, through any number of steps and through the body', async () => {
  const steps = `
- readParams: [{name: who, log: secret}, {name: shop, log: visible}]
- deriveParams:
    - {name: loud, formula: "TOUPPERCASE(\${who})", log: visible}
    - {name: tail, formula: "RIGHTSTRING(\${loud},2)", log: visible}
    - {name: coded, formula: "ENCODESTRING64(\${body})", log: visible}
    - {name: sign, formula: "TOUPPERCASE(\${shop})", log: visible}
- setBody: {simple: "\${variable.loud} \${variable.coded} \${variable.sign}"}
- log: "\${body} \${variable.tail}"`;
  const { send, logs } = await startSteps(steps);
  await send('{"who":"hidden","shop":"shown"}');
  expect(logs.at(-1).msg).toBe('********** ********** SHOWN **********');
});

test('validate places a faulty formula, and warns of one that overwrites its input', async () => {
  const faults = await faultsOf(`- deriveParams:
    - {name: a, formula: "= \${a} + 1"}
    - {name: b, formula: "= 1 + NO_SUCH(1)"}`);
  expect(faults).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('overwrites its own input') },
    { severity: 'error', at: expect.stringMatching(/^NO_SUCH/) },
  ]);
});
