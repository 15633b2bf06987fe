import { type Command, Option } from 'commander';
import { counted } from '../core/words.js';
import { plainDiagnostic } from '../project/plain-diagnostic.js';
import { checkFiles } from './check.js';
import { githubAnnotation, paletteFor, withCodeFrame } from './diagnostics.js';
import { withProjectFlags } from './project-flags.js';

interface ValidateFlags {
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly format: 'text' | 'json' | 'github';
}

export function addValidate(program: Command): void {
  withProjectFlags(program.command('validate'))
    .description('Check route files without starting them')
    .option('--json', 'print one JSON document')
    .addOption(
      new Option('--format <format>', 'how to print faults')
        .choices(['text', 'json', 'github'])
        .default('text'),
    )
    .option('--strict', 'fail on warnings too')
    .addHelpText('after', '\nExample:\n  camelts validate routes/ --strict --format github')
    .action(validate);
}

async function validate(files: string[], flags: ValidateFlags, command: Command): Promise<void> {
  const { diagnostics, log, set, fileCount, valid: loads } = await checkFiles(files, command);
  const valid = loads && !(flags.strict && diagnostics.length > 0);
  const plain = diagnostics.map((diagnostic) => plainDiagnostic(diagnostic, log));
  process.exitCode = valid ? 0 : 1;
  if (flags.json || flags.format === 'json') {
    process.stdout.write(`${JSON.stringify({ valid, diagnostics: plain })}\n`);
    return;
  }
  const chalk = paletteFor(process.stdout);
  const lines =
    flags.format === 'github'
      ? plain.map(githubAnnotation)
      : diagnostics.map((one) => `${withCodeFrame(one, log, chalk)}\n`);
  const errors = plain.filter(({ severity }) => severity === 'error').length;
  const counts = [counted(errors, 'error'), counted(plain.length - errors, 'warning')].join(', ');
  const scope = `${counted(set?.routes.length ?? 0, 'route')} in ${counted(fileCount, 'file')}`;
  lines.push(`${valid ? chalk.green('Valid') : chalk.red('Not valid')}: ${scope}; ${counts}.`);
  process.stdout.write(`${lines.join('\n')}\n`);
}
