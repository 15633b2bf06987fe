import fs from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { Document, isMap, visit } from 'yaml';
import { decodeDataFile } from '../core/charsets.js';
import { DEFAULT_JSON_DEPTH } from '../core/java/json-parser.js';
import { UserError } from '../core/problems.js';
import { fileAndLine } from '../core/source.js';
import { Masker } from '../logging/mask/masker.js';
import type { Notation } from '../params/media.js';
import { isDamagedUtf8, parseDocument } from '../params/read/documents.js';
import type { ParameterOptions } from '../params/read/options.js';
import { type Declared, type Suggestion, suggestParameters } from '../params/sample.js';
import { stepsWithin } from '../support/logging/called-routes.js';
import { parsePath } from '../support/params/paths.js';
import { checkFiles } from './check.js';

const NOTATIONS = new Map<string, Notation>([
  ['.json', 'json'],
  ['.xml', 'xml'],
]);

const SAMPLE_NESTING = { json: DEFAULT_JSON_DEPTH, xml: DEFAULT_JSON_DEPTH };

export function addParams(program: Command): void {
  program
    .command('params')
    .description('Print a readParams step for every field of a sample payload')
    .argument('<sample>', 'a JSON or XML file')
    .option('--only-new <route>', 'leave out what this route file already declares')
    .addHelpText('after', '\nExample:\n  camelts params payment.json --only-new route.yaml')
    .action(printParams);
}

async function printParams(
  file: string,
  flags: { onlyNew?: string },
  command: Command,
): Promise<void> {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new UserError(`There is no file ${file}.`);
  const bytes = fs.readFileSync(file);
  if (isDamagedUtf8(bytes, undefined)) throw new UserError(`${file} is not valid UTF-8.`);
  const text = decodeDataFile(bytes, (complaint) => new UserError(`${file} ${complaint}.`));
  const sample = parseDocument(
    text,
    NOTATIONS.get(path.extname(file).toLowerCase()),
    SAMPLE_NESTING,
  );
  if (sample.fault) throw new UserError(`${file}: ${sample.fault.replace('body', 'sample')}.`);
  if (typeof sample.root !== 'object' || sample.root === null)
    throw new UserError(`${file} has no fields.`);

  const declared = flags.onlyNew === undefined ? [] : await declaredIn(flags.onlyNew, command);
  const masker = new Masker(true);
  const isSecret = (key: string, value: string): boolean =>
    masker.isMaskedKey(key) || masker.mask(value) !== value;
  process.stdout.write(asStep(suggestParameters(sample, declared, isSecret)));
}

async function declaredIn(file: string, command: Command): Promise<Declared[]> {
  const { set, diagnostics, log } = await checkFiles([file], command);
  // One file of a project may well name properties and routes that lie in others.
  const fault = diagnostics.find(
    ({ severity, code }) => severity === 'error' && code !== 'unresolved',
  );
  if (fault) throw new UserError(log.mask(`${fileAndLine(fault.at)}: ${fault.message}`));
  return (set?.routes ?? [])
    .flatMap(({ model }) => stepsWithin(model))
    .filter(({ name, faulty }) => name === 'readParams' && !faulty)
    .flatMap(({ options }) => options.params as ParameterOptions[])
    .map(({ name, path = name, from }) => ({
      name: parsePath(name),
      // A header takes up a name, but no field of the body.
      path: from === 'body' ? parsePath(path) : [''],
    }));
}

function asStep(suggestions: readonly Suggestion[]): string {
  const entries = suggestions.map(({ name, path, ...options }) =>
    path === name ? { name, ...options } : { name, path, ...options },
  );
  const document = new Document([{ readParams: entries }]);
  visit(document, (_, node) => {
    if (isMap(node) && node.has('name')) node.flow = true;
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
