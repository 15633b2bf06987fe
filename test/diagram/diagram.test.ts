import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { SourceFile } from '../../src/core/source.js';
import { graphOf } from '../../src/diagram/graph.js';
import { layOut } from '../../src/diagram/layout.js';
import { toSvg } from '../../src/diagram/svg.js';
import { toDot, toMermaid } from '../../src/diagram/text-formats.js';
import { Properties } from '../../src/dsl/properties.js';
import { createLog } from '../../src/logging/log.js';
import { Application } from '../../src/runtime/application.js';
import { stepsWithin } from '../../src/support/logging/called-routes.js';
import { runCli } from '../support/cli.js';
import { readFolder, temporaryFolder } from '../support/routes.js';

const log = createLog({ level: 'off' });
const application = () => new Application({ log, folder: temporaryFolder() });

async function draw(routes, host = application()) {
  const files = [new SourceFile('route.yaml', routes)];
  const set = await host.load({ files, properties: new Properties({}), checkOnly: true });
  return { set, graph: graphOf(set, log) };
}

const from = (...steps) => JSON.stringify([{ from: { uri: 'direct:a', steps } }]);

test('draws the example of every step, with no box over another', async () => {
  const host = application();
  for (const name of host.registry.names('steps')) {
    const { example } = await host.registry.load('steps', name);
    const isWhole = /^- (from|route):/m.test(example);
    const { set, graph } = await draw(
      isWhole
        ? example
        : `- from:\n    uri: direct:a\n    steps:\n${example.replace(/^/gm, '      ')}`,
      host,
    );
    const { boxes } = layOut(graph, 800);
    const drawn = boxes.map(({ box }) => box);
    for (const step of set.routes.flatMap(({ model }) => stepsWithin(model)))
      expect(drawn, name).toContain(graph.boxOf.get(step));
    const overlapping = (a, b) =>
      a !== b && Math.abs(a.x - b.x) < a.width && Math.abs(a.y - b.y) < a.height;
    expect(
      boxes.filter((a) => boxes.some((b) => overlapping(a, b))),
      name,
    ).toEqual([]);
  }
});

test('follows branches, ends, calls and handlers', async () => {
  const { graph } = await draw(`
- onException: {exception: [java.io.IOException], steps: [{log: Failed}]}
- route:
    id: sort
    from:
      uri: timer:tick
      steps:
        - choice: {when: [{header: late, steps: [{stop: {}}]}]}
        - to: {uri: direct, parameters: {name: next}}
- route: {id: next, from: {uri: "direct:next", steps: []}}`);
  expect(toMermaid(graph)).toBe(`flowchart TD
  subgraph lane1 ["sort"]
    n1(["from<br>timer:tick"])
    n2{{"choice"}}
    n3["stop"]
    n4[["to<br>direct:next"]]
    n1 --> n2
    n2 -->|"when late"| n3
    n2 -->|"otherwise"| n4
  end
  subgraph lane2 ["next"]
    n5(["from<br>direct:next"])
  end
  subgraph lane3 ["onException"]
    n6(["onException<br>java.io.IOException"])
    n7["log<br>Failed"]
    n6 --> n7
  end
  n4 -.-> n5
`);
});

test('text stays text, and secrets are masked', async () => {
  const text = '<b>"a"</b> & \\N `x` %%';
  const { graph } = await draw(
    from(
      { setBody: { constant: `${text}\n\u0007` } },
      { setHeader: { name: 'Authorization', constant: 'open-sesame' } },
      { to: 'http://ada:hunter22@localhost/a?token=abcdef' },
    ),
  );
  const texts = [];
  const parser = new SaxesParser();
  parser.on('text', (content) => texts.push(content));
  parser.write(toSvg(graph)).close();
  expect(texts).toContain(text);
  expect(toDot(graph)).toContain('"setBody\\n<b>\\"a\\"</b> &amp; \\\\N `x` %%"');
  expect(toMermaid(graph)).toContain('#60;b#62;#34;a#34;#60;/b#62; #38; #92;N #96;x#96; #37;#37;"');
  expect(toSvg(graph) + toDot(graph) + toMermaid(graph)).not.toMatch(/sesame|hunter22|abcdef/);
});

test('the command draws despite missing properties and beans, but not despite a fault', async () => {
  const cwd = temporaryFolder({
    'open.yaml': from({ to: 'log:{{name}}' }, { bean: { ref: 'pricer' } }),
    'broken.yaml': from({ sett: {} }),
  });
  const diagram = (...args) => runCli(['diagram', ...args], { cwd });
  expect(await diagram('open.yaml', '--output', 'out/a.dot')).toMatchObject({
    code: 0,
    stdout: '',
  });
  expect(readFolder(cwd)['out/a.dot']).toMatch(/^digraph.*log:\{\{name\}\}.*pricer/s);
  expect(await diagram('broken.yaml')).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('unknown-step'),
  });
  expect(await diagram('open.yaml', '--format', 'png')).toMatchObject({ code: 2 });
});
