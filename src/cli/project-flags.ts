import path from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { LoadExtras } from '../project/load-project.js';
import type { ProjectRequest } from '../project/project.js';

/** The flags of every command that loads routes. */
export interface ProjectFlags {
  readonly sourceDir?: string;
  readonly prop?: readonly string[];
  readonly properties?: readonly string[];
  readonly profile?: string;
  readonly plugin?: readonly string[];
  /** Keys from --mask, or false from --no-mask. */
  readonly mask?: readonly string[] | false;
}

const settingKeys = new WeakMap<Option, string>();

/** A flag that is short for a property, so that a setting has one path whichever way it is given. */
export function settingFlag(flags: string, key: string, description: string): Option {
  const option = new Option(flags, description);
  settingKeys.set(option, key);
  return option;
}

export function wholeNumber(max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(
      max < Number.MAX_SAFE_INTEGER ? `Give a number from 0 to ${max}.` : 'Give a whole number.',
    );
  };
}

export function addToList(text: string, earlier: readonly string[] | false = []): string[] {
  return [
    ...(earlier || []),
    ...text
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean),
  ];
}

export function splitAssignment(text: string): [key: string, value: string] {
  const mark = text.indexOf('=');
  return [text.slice(0, mark).trim(), text.slice(mark + 1)];
}

export function addAssignment(text: string, earlier: readonly string[] = []): string[] {
  if (text.indexOf('=') < 1) throw new InvalidArgumentError('Write it as key=value.');
  return [...earlier, text];
}

export function withProjectFlags(command: Command): Command {
  return command
    .argument(
      '[files...]',
      'route files, folders, properties files and TypeScript beans (default: this folder)',
    )
    .option('--source-dir <folder>', 'take every route file under this folder')
    .option('--prop <key=value>', 'set a property; may be repeated', addAssignment)
    .addOption(new Option('--property <key=value>').argParser(addAssignment).hideHelp())
    .option('--properties <files>', 'more properties files, separated by commas', addToList)
    .option('--profile <name>', 'also read application-<name>.properties (default: dev)')
    .option(
      '--plugin <files>',
      'modules that add steps, components, languages or functions',
      addToList,
    )
    .addOption(
      settingFlag(
        '--local-kamelet-dir <folder>',
        'camelts.kameletDir',
        'look for Kamelets here too',
      ),
    )
    .addOption(
      settingFlag(
        '--open-api <file>',
        'camelts.openApi',
        'serve this contract through direct:<operationId>',
      ),
    )
    .option('--mask <keys>', 'more keys to mask, separated by commas', addToList)
    .option('--no-mask', 'show secrets');
}

export function projectRequest(files: readonly string[], command: Command): ProjectRequest {
  const flags = command.opts<ProjectFlags & { property?: readonly string[] }>();
  const assignments = [...(flags.property ?? []), ...(flags.prop ?? [])].map(splitAssignment);
  const settings = command.options.flatMap((option) => {
    const key = settingKeys.get(option);
    const value = command.getOptionValue(option.attributeName()) as
      string | number | boolean | undefined;
    return key === undefined || value === undefined ? [] : [[key, String(value)] as const];
  });
  const maskKeys = flags.mask ? [['camelts.mask.extraKeys', flags.mask.join(',')] as const] : [];
  return {
    folder: process.cwd(),
    paths: flags.sourceDir === undefined ? files : [...files, flags.sourceDir],
    propertyFiles: flags.properties,
    profile: flags.profile,
    overrides: Object.fromEntries([...assignments, ...settings, ...maskKeys]),
    environment: process.env,
  };
}

export function loadExtras({ plugin = [] }: ProjectFlags): LoadExtras {
  return { checkOnly: false, pluginFiles: plugin.map((file) => path.resolve(file)) };
}
