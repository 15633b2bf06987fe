import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import * as camelts from '../../src/index.js';
import { ROOT, runCli, startCli } from '../support/cli.js';
import { temporaryFolder, writeFiles } from '../support/routes.js';

const { defineFormat, defineLanguage, defineStep, loadRoutes, option, validateRoutes } = camelts;
const route = (...steps) => JSON.stringify([{ from: { uri: 'direct:a', steps } }]);

async function started(options) {
  const routes = await loadRoutes({ log: { level: 'off' }, ...options });
  onTestFinished(() => routes.stop());
  await routes.start();
  return routes;
}

describe('the library', () => {
  it('exports these names and no others', () => {
    expect(
      Object.keys(camelts)
        .filter((name) => !name.startsWith('define'))
        .sort(),
    ).toEqual([
      'InvalidRoutesError',
      'JavaException',
      'LoadError',
      'createExchange',
      'loadRoutes',
      'option',
      'toBytes',
      'toText',
      'validateRoutes',
    ]);
  });

  it("runs routes with the program's beans and properties", async () => {
    const routes = await started({
      text: route({ bean: 'mark' }, { bean: 'shop' }, { setBody: { simple: '${body} {{n}}' } }),
      properties: { n: 3 },
      beans: {
        mark: (headers) => void (headers.seen = true),
        shop: { greet: (name) => `Hi ${name}` },
      },
    });
    const reply = await routes.send('direct:a', 'Ada', { id: 1 });
    expect([reply.text(), { ...reply.headers }]).toEqual(['Hi Ada 3', { id: 1, seen: true }]);
  });

  it('takes files and XML text together, and throws a failure', async () => {
    const folder = temporaryFolder({ 'a.yaml': route({ to: 'direct:b' }) });
    const text = `<route><from uri="direct:b"/>
      <throwException exceptionType="java.io.IOException" message="disk"/></route>`;
    const routes = await started({ folder, files: ['a.yaml'], text });
    await expect(routes.send('direct:a')).rejects.toMatchObject({ name: 'java.io.IOException' });
  });

  it('gives diagnostics, and refuses to load faulty routes', async () => {
    const text = route({ setBdy: 'x' });
    const diagnostics = [{ file: 'routes', line: 1, column: 38, code: 'unknown-step' }];
    expect(await validateRoutes({ text })).toMatchObject({ valid: false, diagnostics });
    await expect(loadRoutes({ text })).rejects.toMatchObject({ diagnostics });
    expect((await validateRoutes({})).valid).toBe(false);
  });

  it('takes steps, languages and formats, which work in XML too', async () => {
    const change = (how) => (exchange) => (exchange.body = how(camelts.toText(exchange.body)));
    const plugins = [
      defineStep({
        name: 'repeat',
        summary: '',
        options: option.object({ times: option.int().default(2) }),
        compile: ({ times }) => change((text) => text.repeat(times)),
      }),
      defineLanguage({
        name: 'shout',
        summary: '',
        options: option.object({ expression: option.string() }),
        compile:
          ({ expression }) =>
          () =>
            expression.toUpperCase(),
      }),
      defineFormat({
        name: 'quoted',
        summary: '',
        options: option.object({}),
        marshal: () => change((text) => `"${text}"`),
        unmarshal: () => change((text) => text.slice(1, -1)),
      }),
    ];
    const text = `<route><from uri="direct:a"/><setBody><shout>a</shout></setBody><repeat times="3"/>
      <marshal><quoted/></marshal><marshal><custom ref="quoted"/></marshal></route>`;
    expect((await (await started({ text, plugins })).send('direct:a')).body).toBe('""AAA""');
  });

  it('points into a plugin that fails to load', async () => {
    const folder = temporaryFolder({ 'p.ts': 'export const a = 1;\nthrow new Error("broken");' });
    const { diagnostics } = await validateRoutes({ folder, text: '[]', plugins: ['p.ts'] });
    expect(diagnostics).toMatchObject([{ file: 'p.ts', line: 2, code: 'invalid-resource' }]);
  });

  it('is imported by a program through the package', () => {
    const folder = temporaryFolder({
      'main.mjs': `import { loadRoutes } from 'camelts';
        const routes = await loadRoutes({ text: ${JSON.stringify(route({ setBody: { constant: 'Hi' } }))} });
        await routes.start();
        console.log((await routes.send('direct:a')).body);
        await routes.stop();`,
    });
    fs.mkdirSync(path.join(folder, 'node_modules'));
    fs.symlinkSync(ROOT, path.join(folder, 'node_modules/camelts'), 'junction');
    expect(execFileSync(process.execPath, ['main.mjs'], { cwd: folder, encoding: 'utf8' })).toBe(
      'Hi\n',
    );
  });
});

describe('the examples', () => {
  const example = (name) => {
    const cwd = temporaryFolder();
    fs.cpSync(path.join(ROOT, 'routes-examples', name), cwd, { recursive: true });
    return cwd;
  };

  it('prices an order in xml-bean, and takes a saved change of the bean', async () => {
    const cwd = example('xml-bean');
    const { url } = await startCli(['--dev', 'orders.xml', 'OrderService.ts'], { cwd });
    const order = (lines) =>
      fetch(`${url}/orders`, { method: 'POST', body: JSON.stringify({ lines }) });
    const priced = async () => (await order([{ item: 'tea', quantity: 2, cents: 450 }])).json();
    expect(await priced()).toEqual({ net: 900, tax: 180, total: 1080 });
    const refused = await order([]);
    expect([refused.status, await refused.text()]).toEqual([
      400,
      'An order needs at least one line.',
    ]);

    const source = fs.readFileSync(path.join(cwd, 'OrderService.ts'), 'utf8');
    writeFiles(cwd, { 'OrderService.ts': source.replace('net + tax', 'net + tax + 1') });
    await expect.poll(async () => (await priced()).total).toBe(1081);
  });

  it('counts down in plugin-component', async () => {
    const args = ['run', 'launch.yaml', '--plugin', 'countdown.ts', '--max-messages=4'];
    const { code, stdout } = await runCli(args, { cwd: example('plugin-component') });
    expect([code, stdout.match(/T minus \d|Lift-off/g)]).toEqual([
      0,
      ['T minus 3', 'T minus 2', 'T minus 1', 'Lift-off'],
    ]);
  });
});
