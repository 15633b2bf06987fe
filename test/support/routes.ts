import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { toText } from '../../src/core/convert.js';
import { Exchange } from '../../src/core/exchange.js';
import { SourceFile } from '../../src/core/source.js';
import { Properties } from '../../src/dsl/properties.js';
import { createLog } from '../../src/logging/log.js';
import { Application } from '../../src/runtime/application.js';

/*
 * Routes go in as text: one YAML string, or {fileName: content}. Files named route* or
 * *.kamelet.yaml are loaded; the rest lie beside them in a fresh folder.
 * Options: {properties, environment, level, plugins, folder}. Everything ends with the test.
 */

export function temporaryFolder(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'camelts-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

/** The files under a folder, as {relativeName: text}. */
export function readFolder(folder) {
  if (!fs.existsSync(folder)) return {};
  const names = fs.readdirSync(folder, { recursive: true }).sort();
  const files = names.filter((name) =>
    fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.isFile(),
  );
  return Object.fromEntries(
    files.map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]),
  );
}

export function freePort() {
  return new Promise((resolve) => {
    const server = net.createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

function plainDiagnostics({ diagnostics }) {
  return diagnostics.map(({ at, ...rest }) => ({
    file: at.file.name,
    ...at.file.locate(at.offset),
    ...rest,
  }));
}

function prepare(options, port) {
  const folder = options.folder ?? temporaryFolder();
  const logs = [];
  const destination = { write: (line) => logs.push(JSON.parse(line)) };
  const log = createLog({ level: options.level ?? 'info', json: true, destination });
  const application = new Application({ log, folder, plugins: options.plugins });
  const server = {
    port: `${port}`,
    'camel.server.port': `${port}`,
    'camel.server.host': '127.0.0.1',
  };
  function load(routes, checkOnly, properties = options.properties) {
    const given = typeof routes === 'string' ? { 'route.yaml': routes } : routes;
    writeFiles(folder, given);
    const files = Object.entries(given)
      .filter(([name]) => /^route[^/]*\.(ya?ml|xml)$|\.kamelet\.yaml$/.test(name))
      .map(([name, text]) => new SourceFile(name, text, path.join(folder, name)));
    const declared = new Map(Object.entries({ ...server, ...properties }));
    const sources = { files: declared, environment: options.environment };
    const all = new Properties(sources);
    log.configure(all);
    return application.load({ files, checkOnly, properties: all });
  }
  return { folder, logs, application, load };
}

/** What `validate` finds: [{file, line, column, severity, code, message}]. */
export async function validateRoutes(routes, options = {}) {
  return plainDiagnostics(await prepare(options, 0).load(routes, true));
}

/** Starts routes in this process. `{{port}}` is their HTTP port. */
export async function startRoutes(routes, options = {}) {
  const port = await freePort();
  const { folder, logs, application, load } = prepare(options, port);
  onTestFinished(() => application.stop(2000));

  /** Swaps in new routes, and gives their diagnostics. */
  async function reload(next, properties) {
    const set = await load(next, false, properties);
    if (set.valid) await application.activate(set);
    return plainDiagnostics(set);
  }

  /** Gives the exchange when it has ended, also if it failed. */
  async function send(uri, body = null, headers = {}) {
    const exchange = new Exchange();
    exchange.pattern = 'InOut';
    exchange.body = body;
    exchange.headers.setAll(Object.entries(headers));
    await application.send(uri, exchange);
    return exchange;
  }

  /** Gives the reply's body as text, or throws the failure. */
  async function ask(uri, body, headers) {
    const exchange = await send(uri, body, headers);
    if (exchange.exception) throw exchange.exception;
    return toText(exchange.body, exchange);
  }

  const errors = (await reload(routes)).filter(({ severity }) => severity === 'error');
  if (errors.length > 0)
    throw new Error(`The routes did not load: ${JSON.stringify(errors, null, 2)}`);
  return { application, folder, logs, port, url: `http://127.0.0.1:${port}`, send, ask, reload };
}

/** Starts one route from `direct:test` with these steps: YAML lines, or an array of plain objects. */
export async function startSteps(steps, options) {
  const text = typeof steps === 'string' ? steps : JSON.stringify(steps);
  const route = `- from:\n    uri: direct:test\n    steps:\n${text.replace(/^/gm, '      ')}\n`;
  const running = await startRoutes({ 'route.yaml': route, ...options?.files }, options);
  return {
    ...running,
    send: (body, headers) => running.send('direct:test', body, headers),
    ask: (body, headers) => running.ask('direct:test', body, headers),
  };
}
