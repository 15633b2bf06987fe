import { Command, CommanderError } from 'commander';
import { toException } from '../core/java/exceptions.js';
import { UserError } from '../core/problems.js';
import { packageInfo } from '../runtime/package-info.js';
import { addRun, type Launcher } from './run.js';

type AddCommand = (program: Command) => void;

/** Loaded by name, so that `run` pays for none of them. */
const OTHER_COMMANDS: Readonly<Record<string, () => Promise<AddCommand>>> = {
  validate: async () => (await import('./validate.js')).addValidate,
  diagram: async () => (await import('./diagram.js')).addDiagram,
  transform: async () => (await import('./transform.js')).addTransform,
  test: async () => (await import('./test.js')).addTest,
  init: async () => (await import('./init.js')).addInit,
  eval: async () => (await import('./eval.js')).addEval,
  completion: async () => (await import('./completion.js')).addCompletion,
  doc: async () => (await import('./reference.js')).addDoc,
  catalog: async () => (await import('./reference.js')).addCatalog,
  schema: async () => (await import('./reference.js')).addSchema,
  export: async () => (await import('./export.js')).addExport,
  install: async () => (await import('./install.js')).addInstall,
  params: async () => (await import('./params.js')).addParams,
};

export async function main(args: readonly string[], launcher: Launcher): Promise<void> {
  const program = new Command('camelts')
    .description("Runs Apache Camel's route files with no JVM.")
    .exitOverride()
    .showSuggestionAfterError();
  addRun(program, launcher);
  const [name = ''] = args;
  if (name !== 'run' && name !== 'dev') {
    program.version(packageInfo().version);
    const wanted = Object.entries(OTHER_COMMANDS).filter(
      ([one]) => one === name || name === 'completion' || !Object.hasOwn(OTHER_COMMANDS, name),
    );
    for (const [, load] of wanted) (await load())(program);
    process.stdout.on('error', endWithoutOutput);
  }
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (thrown) {
    if (thrown instanceof CommanderError) {
      process.exitCode = thrown.exitCode === 0 ? 0 : 2;
      return;
    }
    const error = toException(thrown);
    const expected = error instanceof UserError || 'syscall' in error;
    process.stderr.write(`camelts: ${expected ? error.message : (error.stack ?? error.message)}\n`);
    process.exitCode = 1;
  }
}

function endWithoutOutput({ code, message }: NodeJS.ErrnoException): never {
  // As in `camelts validate | head`: the reader has seen enough.
  if (code === 'EPIPE') process.exit();
  process.stderr.write(`camelts: Cannot write to standard output: ${message}\n`);
  process.exit(1);
}
