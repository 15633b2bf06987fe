import type { Command } from 'commander';
import type { Context } from '../core/context.js';
import { LoadError, UserError } from '../core/problems.js';
import { bundleOf } from '../runtime/packages/bundles.js';
import { folderWith, installBundle, missingPackages } from '../runtime/packages/obtain.js';
import { checkFiles } from './check.js';
import { paletteFor, printLine, withCodeFrame } from './diagnostics.js';
import { withProjectFlags } from './project-flags.js';

export function addInstall(program: Command): void {
  withProjectFlags(program.command('install'))
    .description('Install the optional packages that route files need, ahead of a run')
    .option(
      '--package <names>',
      'install these packages, separated by commas; with no files, only these',
    )
    .addHelpText(
      'after',
      '\nExample:\n  camelts install routes/ && camelts run routes/ --download=false',
    )
    .action(install);
}

/** Gives how many installations it took. */
async function installAll(names: Iterable<string>, context: Context): Promise<number> {
  let count = 0;
  for (const name of names) {
    const bundle = bundleOf(name);
    if (!bundle) throw new UserError(`${name} is not one of camelts' optional packages.`);
    if (folderWith(name, context) !== undefined) continue;
    await installBundle(bundle, context, printLine).catch((error: unknown) => {
      throw error instanceof LoadError ? new UserError(error.message) : error;
    });
    count++;
  }
  return count;
}

async function install(
  files: string[],
  flags: { package?: string; sourceDir?: string },
  command: Command,
): Promise<void> {
  const named = flags.package?.split(',').map((name) => name.trim()) ?? [];
  const forRoutes = named.length === 0 || files.length > 0 || flags.sourceDir !== undefined;
  // A step stops compiling at the first package that it lacks, and may then ask for another.
  for (;;) {
    const { set, diagnostics, valid, log } = await checkFiles(files, command);
    const wanted = set && forRoutes ? [...named, ...missingPackages(set.scope)] : named;
    if (set && (await installAll(wanted, set.scope)) > 0) continue;
    const faults = diagnostics.filter(
      ({ severity, code }) => forRoutes && (severity === 'error' || code === 'missing-package'),
    );
    for (const fault of faults)
      printLine(`${withCodeFrame(fault, log, paletteFor(process.stdout))}\n`);
    if (faults.length > 0 || (forRoutes && !valid))
      throw new UserError(
        'The routes have faults, so they may need more packages than are installed.',
      );
    printLine('All packages are installed.');
    return;
  }
}
