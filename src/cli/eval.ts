import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import { decodeDataFile } from '../core/charsets.js';
import { toText } from '../core/convert.js';
import { Exchange } from '../core/exchange.js';
import { toException } from '../core/java/exceptions.js';
import { parseJson, writeJson } from '../core/java/json.js';
import { isMap } from '../core/java/maps.js';
import { UserError } from '../core/problems.js';
import { didYouMean } from '../core/suggest.js';
import { createLog } from '../logging/log.js';
import { readProject } from '../project/project.js';
import { Application } from '../runtime/application.js';
import { tryExpression } from '../runtime/evaluate.js';
import { paletteFor, withCodeFrame } from './diagnostics.js';
import { addAssignment, splitAssignment } from './project-flags.js';

interface EvalFlags {
  readonly language: string;
  readonly predicate?: boolean;
  readonly json?: boolean;
  readonly body?: string;
  readonly header?: readonly string[];
  readonly variable?: readonly string[];
  readonly prop?: readonly string[];
}

export function addEval(program: Command): void {
  program
    .command('eval')
    .description('Try an expression on a file or on standard input')
    .argument('<expression>')
    .argument('[file]', 'the body; by default standard input, if that is a pipe or a file')
    .option('-l, --language <name>', 'its language', 'simple')
    .option('--predicate', 'evaluate it as a condition')
    .option('--json', 'unmarshal the body as JSON first')
    .option('--body <text>', 'the body, in place of a file')
    .option('--header <name=value>', 'set a header; may be repeated', addAssignment)
    .option(
      '--variable <name=value>',
      'set a variable or parameter; may be repeated',
      addAssignment,
    )
    .option('--prop <key=value>', 'set a property; may be repeated', addAssignment)
    .addHelpText(
      'after',
      "\nExamples:\n  camelts eval -l jsonpath '$.lines[0].sku' order.json\n  camelts eval --json --predicate '${body[total]} > 100' < order.json",
    )
    .action(evaluate);
}

async function evaluate(text: string, file: string | undefined, flags: EvalFlags): Promise<void> {
  const { language } = flags;
  const folder = process.cwd();
  const overrides = Object.fromEntries((flags.prop ?? []).map(splitAssignment));
  const { properties } = readProject({ folder, paths: [], overrides, environment: process.env });
  const log = createLog({ level: 'warn', json: false, destination: process.stderr });
  log.configure(properties);
  const application = new Application({ log, folder });
  const languages = application.registry.names('languages');
  if (!languages.includes(language)) {
    throw new UserError(
      `"${language}" is not a language.${didYouMean(language, languages) || ` Choose from ${languages.join(', ')}.`}`,
    );
  }
  try {
    const exchange = await exchangeOf(file, flags);
    const set = await application.load({ files: [], properties });
    const role = flags.predicate ? 'predicate' : 'value';
    const { diagnostics, outcome } = await tryExpression(set, { language, text, role }, exchange);
    for (const one of diagnostics)
      process.stderr.write(`${withCodeFrame(one, log, paletteFor(process.stderr))}\n`);
    if (outcome) process.stdout.write(`${shown(outcome.value, exchange)}\n`);
    else process.exitCode = 1;
  } catch (thrown) {
    throw new UserError(log.mask(toException(thrown).message));
  } finally {
    log.flush();
  }
}

async function exchangeOf(file: string | undefined, flags: EvalFlags): Promise<Exchange> {
  const exchange = new Exchange();
  exchange.headers.setAll((flags.header ?? []).map(splitAssignment));
  exchange.variables.setAll((flags.variable ?? []).map(splitAssignment));
  const body = flags.body ?? (await readBody(file));
  exchange.body = flags.json ? parseJson(body ?? '') : body;
  return exchange;
}

async function readBody(file: string | undefined): Promise<string | null> {
  const refuse = (complaint: string): Error => new UserError(`The body ${complaint}.`);
  if (file === undefined || file === '-') {
    if (file === undefined && process.stdin.isTTY) return null;
    const bytes = await buffer(process.stdin);
    return bytes.length > 0 ? decodeDataFile(bytes, refuse) : null;
  }
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new UserError(`There is no file ${file}.`);
  return decodeDataFile(fs.readFileSync(file), refuse);
}

/** Maps and lists as JSON, which other tools can read; anything else as a route would see it. */
function shown(value: unknown, exchange: Exchange): string {
  const isLazy =
    typeof value === 'object' && value !== null && 'next' in value && Symbol.iterator in value;
  const whole = isLazy ? [...(value as Iterable<unknown>)] : value;
  return Array.isArray(whole) || isMap(whole)
    ? writeJson(whole)
    : (toText(whole, exchange) ?? 'null');
}
