import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { startSteps, temporaryFolder } from '../support/routes.js';

const FILES = {
  'a.json': `{"payer": {"name": "A"}, "payee": {"name": "B"}, "card": "4111111111111111", "a.b": true,
    "body": "2020-01-31", "items": [{"n": 1, "tags": ["x"]}, {"n": 1.5, "sku": "7"}], "grid": [[1]]}`,
  'a.xml': '<s:r xmlns:s="s" id="007"><i><n u="kg">2</n></i><i><n>3</n></i></s:r>',
  'bad.json': '{"a":\n}',
  'route.yaml': `- from:
    uri: direct:a
    steps:
      - readParams: [{name: id, from: header}, {name: "rows[].n", path: "r.i[].n"}]
      - to: direct:elsewhere`,
};
const params = (...args) => runCli(['params', ...args], { cwd: temporaryFolder(FILES) });

test('a sample gives a step that reads it', async () => {
  const { stdout } = await params('a.json');
  expect(stdout).toBe(`- readParams:
    - {name: name, path: payer.name}
    - {name: payeeName, path: payee.name}
    - {name: card, log: secret}
    - {name: aB, path: "['a.b']", type: boolean}
    - {name: body2, path: body, type: date, format: yyyy-MM-dd}
    - {name: "items[].n", type: float}
    - {name: "items[].tags[]"}
    - {name: "items[].sku"}
    - {name: "grid[][]", type: integer}
`);
  const { ask } = await startSteps(
    `${stdout}- writeParams: {template: '[\${aB},\${items},\${grid}]'}`,
  );
  expect(await ask(FILES['a.json'])).toBe(
    '[true,[{"n":1,"tags":["x"]},{"n":1.5,"sku":"7"}],[[1]]]',
  );
});

test('--only-new leaves out what is declared, and fits in with its names', async () => {
  expect((await params('a.xml', '--only-new', 'route.yaml')).stdout).toBe(`- readParams:
    - {name: rId, path: r.id}
    - {name: "rows[].u", path: "r.i[].n.u"}
`);
});

test('a malformed sample is one line with its place', async () => {
  const { code, stderr } = await params('bad.json');
  expect([code, stderr]).toEqual([
    1,
    'camelts: bad.json: the JSON sample is malformed at line 2, column 1: expected a JSON value.\n',
  ]);
});
