import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mapping, SEEDED } from './support.js';

const awkward = fc
  .array(fc.constantFrom(...'"\'\\<>&=+%{}[],: \t\r\né😀', ']]>', '${w}', '{{port}}', '$&', '</v>'))
  .map((pieces) => pieces.join(''));

test('money is exact from end to end', async () => {
  const params = [{ name: 'v', path: 'r.v', type: 'float' }];
  const toXml = await mapping(params, '<r><v>${v}</v></r>');
  const toJson = await mapping(params, '{"r":{"v":${v}}}');
  const amount = fc.stringMatching(/^-?(0|[1-9]\d{0,24})\.\d{1,24}$/);
  await fc.assert(
    fc.asyncProperty(amount, async (text) => {
      const json = `{"r":{"v":${text}}}`;
      expect(await toJson.ask(await toXml.ask(json))).toBe(json);
    }),
    SEEDED,
  );
});

test('no value breaks out of a JSON template', async () => {
  const { ask } = await mapping([{ name: 'v' }], '{"a": ${v}, "b": "<${v}>", "k${v}": false}');
  await fc.assert(
    fc.asyncProperty(fc.oneof(awkward, fc.string({ unit: 'binary' })), async (v) => {
      expect(JSON.parse(await ask({ v }))).toEqual({ a: v, b: `<${v}>`, [`k${v}`]: false });
    }),
    SEEDED,
  );
});

test.each([
  ['application/xml', `<r a="\${v}" b='.\${v}'><c>\${v}</c><d><![CDATA[.\${v}]]></d></r>`],
  ['application/x-www-form-urlencoded', 'r.a=${v}&r.b=.${v}&r.c=${v}&r.d=.${v}'],
])('no value breaks out of a template for %s', async (contentType, template) => {
  const writer = await mapping([{ name: 'v' }], { contentType, template });
  const reader = await mapping([{ name: 'r', type: 'object' }], '${r}');
  await fc.assert(
    fc.asyncProperty(awkward, async (v) => {
      const back = JSON.parse(await reader.ask(await writer.ask({ v })));
      expect(back).toEqual({ a: v, b: `.${v}`, c: v, d: `.${v}` });
    }),
    SEEDED,
  );
});

test('any text is read or refused, and never fails otherwise', async () => {
  const { ask } = await mapping([{ name: 'v[]', path: 'v[].a' }], '${v}');
  await fc.assert(
    fc.asyncProperty(awkward, async (body) => {
      expect([['v[]:type'], 'null']).toContainEqual(await ask(body));
    }),
    SEEDED,
  );
});
