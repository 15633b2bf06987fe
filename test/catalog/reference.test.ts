import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import YAML from 'yaml';
import { entriesOf, SECTIONS } from '../../src/catalog/entries.js';
import { routeFileSchema } from '../../src/catalog/json-schema.js';
import { looksLikeRoutes } from '../../src/project/route-files.js';
import { BUILT_IN } from '../../src/runtime/plugins/index.js';
import { Registry } from '../../src/runtime/registry.js';
import { ROOT, runCli } from '../support/cli.js';
import { temporaryFolder, validateRoutes } from '../support/routes.js';

const registry = new Registry(BUILT_IN);
const entries = (await Promise.all(SECTIONS.map((section) => entriesOf(registry, section)))).flat();
const ajv = new Ajv({ strict: false, inlineRefs: false, code: { optimize: false } });
const fitsSchema = ajv.compile(JSON.parse(JSON.stringify(await routeFileSchema(registry))));

/** An example is a list of steps, or of what stands at the top of a file. */
function asRouteFile(example) {
  const items = YAML.parse(example);
  const isTopLevel = (item) =>
    Object.keys(item).some(
      (key) =>
        ['route', 'from'].includes(key) ||
        (registry.has('elements', key) && !registry.has('steps', key)),
    );
  const steps = items.filter((item) => !isTopLevel(item));
  return [
    ...items.filter(isTopLevel),
    ...(steps.length > 0 ? [{ from: { uri: 'direct:example', steps } }] : []),
  ];
}

const examples = entries
  .filter(({ example }) => example)
  .map(({ section, name, example }) => [`${section}/${name}`, asRouteFile(example)]);

test('every step, component, language, format and element has an example', () => {
  const lacking = entries.filter(
    ({ section, example }) => !example && section !== 'kamelets' && section !== 'beans',
  );
  expect(lacking.map(({ name }) => name)).toEqual([]);
});

test('every example validates, given the files and routes that it names', async () => {
  const folder = temporaryFolder();
  const faults = [];
  for (const [name, routes] of examples) {
    for (const { severity, code, message } of await validateRoutes(JSON.stringify(routes), {
      folder,
    })) {
      const namesSomethingElse =
        code === 'unresolved' || (code === 'needs-java' && /Create|create/.test(message));
      if (severity === 'error' && !namesSomethingElse) faults.push(`${name}: ${message}`);
    }
  }
  expect(faults).toEqual([]);
});

test('every example in the reference and in routes-examples fits the JSON Schema', () => {
  const folder = path.join(ROOT, 'routes-examples');
  const files = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => /(?<!\.test)\.yaml$/.test(name))
    .map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')])
    .filter(([name, text]) => looksLikeRoutes(name, text))
    .map(([name, text]) => [name, YAML.parse(text)]);
  expect(files.length).toBeGreaterThan(5);
  expect(
    [...examples, ...files].filter(([, routes]) => !fitsSchema(routes)).map(([name]) => name),
  ).toEqual([]);
});

test.each([
  [{ setBdy: { constant: 'x' } }],
  [{ log: { message: 'x', loggingLevel: 'LOUD' } }],
  [{ setHeader: { constant: 'x' } }],
  [{ to: { uri: 'file:out', parameters: { fileExist: 'Sometimes' } } }],
])('the JSON Schema refuses %j', (step) => {
  expect(fitsSchema([{ from: { uri: 'direct:a', steps: [step] } }])).toBe(false);
});

test('doc, catalog and schema print the declarations', async () => {
  const [doc, typo, gap, catalog, schema] = await Promise.all(
    [
      ['doc', 'file', '--filter', 'moveFailed'],
      ['doc', 'setBdy'],
      ['doc', 'salesforce'],
      ['catalog', 'language'],
      ['schema'],
    ].map((args) => runCli(args)),
  );
  expect(doc.stdout).toMatch(/file \(component\)[^]*moveFailed \(Simple template\)/);
  expect(typo).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Did you mean "setBody"?'),
  });
  expect(gap.stderr).toContain('does not support it yet');
  expect(catalog.stdout).toMatch(/^languages\n[^]*\n {2}simple +\w/);
  expect(JSON.parse(schema.stdout).definitions).toHaveProperty(['steps.split']);
});
