import fs from 'node:fs';
import path from 'node:path';
import { type Command, Option } from 'commander';
import { type RouteFormat, transformRoutes } from '../convert/transform.js';
import { decodeSavedText } from '../core/charsets.js';
import { toException } from '../core/java/exceptions.js';
import { UserError } from '../core/problems.js';
import { SourceFile } from '../core/source.js';
import { createLog } from '../logging/log.js';
import { BUILT_IN } from '../runtime/plugins/index.js';
import { Registry } from '../runtime/registry.js';
import { paletteFor, withCodeFrame } from './diagnostics.js';

interface TransformFlags {
  readonly format?: RouteFormat;
  readonly output?: string;
  readonly strict?: boolean;
}

const EXAMPLE =
  '\nExample:\n  camelts transform route camel-context.xml --output orders.camel.yaml';

export function addTransform(program: Command): void {
  const formats = new Option('--format <format>', "by default that of the output's name, or yaml");
  program
    .command('transform')
    .description('Convert route files')
    .addHelpText('after', EXAMPLE)
    .command('route')
    .description("Rewrite a route file as YAML or XML, in today's spelling")
    .argument('<file>')
    .addOption(formats.choices(['yaml', 'xml']))
    .option('--output <path>', 'a file or folder to write to, instead of standard output')
    .option('--strict', 'write nothing if there is a warning')
    .addHelpText('after', EXAMPLE)
    .action(transform);
}

async function transform(
  name: string,
  { output, strict, ...flags }: TransformFlags,
): Promise<void> {
  const format = flags.format ?? (/\.xml$/i.test(output ?? '') ? 'xml' : 'yaml');
  const { text, diagnostics } = await transformRoutes(read(name), format, new Registry(BUILT_IN));
  const log = createLog({ level: 'off', mask: true });
  const chalk = paletteFor(process.stderr);
  for (const one of diagnostics) process.stderr.write(`${withCodeFrame(one, log, chalk)}\n\n`);
  if (text === undefined || (strict && diagnostics.length > 0)) process.exitCode = 1;
  else if (output === undefined) process.stdout.write(text);
  else {
    const isFolder =
      /[/\\]$/.test(output) || fs.statSync(output, { throwIfNoEntry: false })?.isDirectory();
    const target = isFolder ? path.join(output, `${path.parse(name).name}.${format}`) : output;
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, text);
  }
}

function read(name: string): SourceFile {
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  if (!stats) throw new UserError(`${name} does not exist.`);
  if (stats.isDirectory()) throw new UserError(`${name} is a folder. Name one route file.`);
  try {
    const text = decodeSavedText(fs.readFileSync(name)).replace(/\r\n?/g, '\n');
    return new SourceFile(name, text, path.resolve(name));
  } catch (thrown) {
    throw new UserError(`${name} cannot be read: ${toException(thrown).message}`);
  }
}
