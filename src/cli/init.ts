import fs from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../core/problems.js';
import { didYouMean } from '../core/suggest.js';
import { packageInfo } from '../runtime/package-info.js';

const STARTERS = {
  yaml: (id: string): string => `- route:
    id: ${id}
    from:
      uri: platform-http:/${id}
      steps:
        - setBody:
            simple: "\${header.name} ?: 'World'"
        - log: Greeting \${body}
        - setHeader:
            name: Content-Type
            constant: text/plain; charset=utf-8
        - setBody:
            simple: Hello \${body}
`,
  xml: (id: string): string => `<?xml version="1.0" encoding="UTF-8"?>
<routes xmlns="http://camel.apache.org/schema/xml-io">
  <route id="${id}">
    <from uri="platform-http:/${id}"/>
    <setBody><simple>\${header.name} ?: 'World'</simple></setBody>
    <log message="Greeting \${body}"/>
    <setHeader name="Content-Type"><constant>text/plain; charset=utf-8</constant></setHeader>
    <setBody><simple>Hello \${body}</simple></setBody>
  </route>
</routes>
`,
};

const examplesFolder = (): string => path.join(packageInfo().root, 'routes-examples');

function exampleNames(): string[] {
  const entries = fs.readdirSync(examplesFolder(), { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
}

export function addInit(program: Command): void {
  program
    .command('init')
    .description('Write a working route, or copy one of the examples')
    .argument('<file>', 'a new .yaml or .xml file; with --example, a new folder')
    .option('--example <name>', 'the example to copy')
    .addHelpText(
      'after',
      () =>
        `\nExamples:\n  camelts init orders.yaml\n  camelts init pay --example payment\n\nTo copy: ${exampleNames().join(', ')}`,
    )
    .action((file: string, { example }: { example?: string }) => {
      const next = example === undefined ? writeStarter(file) : copyExample(example, file);
      process.stdout.write(`Wrote ${file}. Next:\n${next.map((line) => `  ${line}\n`).join('')}`);
    });
}

function writeStarter(file: string): string[] {
  const [, extension] = /\.(ya?ml|xml)$/i.exec(file) ?? [];
  if (!extension)
    throw new UserError('Name a .yaml or .xml file, or a folder together with --example.');
  if (fs.existsSync(file)) throw new UserError(`${file} exists already.`);
  const id =
    path
      .basename(file)
      .replace(/\..*/, '')
      .replace(/[^\w-]+/g, '-') || 'hello';
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, STARTERS[extension.toLowerCase() === 'xml' ? 'xml' : 'yaml'](id), {
    flag: 'wx',
  });
  return [`camelts dev ${file}`, `curl 'http://localhost:8080/${id}?name=Ada'`];
}

function copyExample(name: string, folder: string): string[] {
  const names = exampleNames();
  if (!names.includes(name)) {
    throw new UserError(
      `No example is named "${name}".${didYouMean(name, names) || ` Choose from ${names.join(', ')}.`}`,
    );
  }
  const taken = fs.existsSync(folder)
    ? fs
        .readdirSync(path.join(examplesFolder(), name))
        .find((one) => fs.existsSync(path.join(folder, one)))
    : undefined;
  if (taken !== undefined) throw new UserError(`${path.join(folder, taken)} exists already.`);
  fs.cpSync(path.join(examplesFolder(), name), folder, { recursive: true });
  // The package may be installed read-only, and a copy keeps its permissions.
  for (const copied of ['', ...fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })]) {
    if (!fs.existsSync(path.join(examplesFolder(), name, copied))) continue;
    const file = path.join(folder, copied);
    fs.chmodSync(file, fs.statSync(file).mode | 0o200);
  }
  return [`cd ${folder}`, 'cat README.md'];
}
