import { expect, test } from 'vitest';
import { faultsOf } from './support.js';

const read = (entry) => `- readParams: [${entry}]`;
const write = (template) => `- writeParams: {template: '${template}'}`;

test.each([
  [read('{name: a, path: "x..y"}'), /is not a path/, '..y'],
  [read('{name: a, path: "x[].y"}'), /Make them agree/, 'a,'],
  [read('{name: a}, {name: a.b}'), /cannot both be kept/, 'a.b'],
  [read('{name: a, required: true, default: x}'), /cannot have a default/, 'x}'],
  [read('{name: a, type: integer, min: 2, default: 1}'), /must be at least 2/, '1}'],
  [read('{name: a, regex: "[a"}'), /does not compile/, '"[a"'],
  [read('{name: a, regex: "b(?=a)"}'), /linear time/, '"b(?=a)"'],
  [read('{name: a, format: yyyy}'), /Add "type: date"/, 'yyyy'],
  [read('{name: a, type: date, format: qq}'), /"format" is faulty/, 'qq'],
  [read('{name: a, min: low}'), /must be a number/, 'low'],
  [read('{name: a, path: "l[].x", where: "k = 1"}'), /needs ==/, '= 1'],
  [read('{name: a, where: "k == 1"}'), /has no \[\]/, '"k'],
  [read('{name: a, type: hash, create: true}'), /needs the option "algorithm"/, '{name'],
  [write('{"a": ${a}${b}}'), /expected a comma/, '${b}'],
  [write('{"a": "${a"}'), /no closing/, '${a'],
  [write('<r><${a}/></r>'), /in text or in an attribute/, '${a}'],
  [write('<r><a></r>'), /not well-formed/, '>'],
  ['- writeParams: {template: a, contentType: text/csv}', /cannot be escaped/, 'text/csv'],
])('%s is an error', async (steps, message, at) => {
  const faults = await faultsOf(steps);
  expect(faults).toMatchObject([{ severity: 'error', message: expect.stringMatching(message) }]);
  expect(faults[0].at.slice(0, at.length)).toBe(at);
});

test.each([
  [`${read('{name: a}')}\n${read('{name: a}')}`, /declared twice/],
  [`${read('{name: amount}')}\n${write('${amuont}')}`, /Did you mean "amount"/],
  [write('${TIMESTAMP}'), /derive a parameter/],
  [read('{name: "a[]", path: "[]", log: secret}'), /names no field/],
  [read('{name: body}'), /in formulas/],
  [read('{name: a, type: hash, algorithm: MD5}'), /can be forged/],
])('%s is a warning', async (steps, message) => {
  expect(await faultsOf(steps)).toMatchObject([
    { severity: 'warning', message: expect.stringMatching(message) },
  ]);
});

test('one faulty parameter does not hide the next', async () => {
  expect(await faultsOf(read('{name: a, regex: "("}, {name: b, max: x}'))).toHaveLength(2);
});
