import { type Command, Option } from 'commander';
import { toException } from '../core/java/exceptions.js';
import type { Log, LogLevel } from '../core/log.js';
import { type Diagnostic, UserError } from '../core/problems.js';
import { createLog } from '../logging/log.js';
import { Runner } from '../project/runner.js';
import { Application } from '../runtime/application.js';
import { headline, paletteFor, plainDiagnostic, withCodeFrame } from './diagnostics.js';
import {
  loadExtras,
  type ProjectFlags,
  projectRequest,
  settingFlag,
  wholeNumber,
  withProjectFlags,
} from './project-flags.js';

export interface Launcher {
  saveCodeCache(): void;
}

interface RunFlags extends ProjectFlags {
  readonly dev?: boolean;
  readonly reload?: boolean;
  readonly loggingLevel?: LogLevel | 'off';
  readonly loggingJson?: boolean;
}

const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'off'];
const CACHE_DELAY_MS = 3000;

export function addRun(program: Command, launcher: Launcher): void {
  const action = (files: string[], flags: RunFlags, command: Command): Promise<void> =>
    run(files, flags, command, launcher);
  withRunFlags(program.command('run').description('Run route files'))
    .addHelpText(
      'after',
      '\nExample:\n  camelts run orders.yaml --port 8081 --prop shop.name=North',
    )
    .action(action);
  withRunFlags(program.command('dev').description('Run route files, and reload them on save'))
    .setOptionValue('dev', true)
    .addHelpText('after', '\nExample:\n  camelts dev --source-dir routes')
    .action(action);
}

function withRunFlags(command: Command): Command {
  const level = new Option(
    '--logging-level <level>',
    'the least level to log (default: info)',
  ).choices(LEVELS);
  const checkLevel = level.parseArg?.bind(level);
  const count = (flags: string, key: string, description: string, max?: number): Option =>
    settingFlag(flags, key, description).argParser(wholeNumber(max));
  return withProjectFlags(command)
    .option('--dev', 'reload on save')
    .option('--reload', 'the same as --dev')
    .addOption(
      count(
        '--port <number>',
        'camel.server.port',
        'the HTTP port; 0 picks a free one (default: 8080)',
        65_535,
      ),
    )
    .addOption(
      settingFlag(
        '--host <address>',
        'camel.server.host',
        'the address to listen on (default: all)',
      ),
    )
    .addOption(
      count(
        '--max-messages <count>',
        'camel.main.durationMaxMessages',
        'stop after this many messages',
      ),
    )
    .addOption(
      count(
        '--max-seconds <count>',
        'camel.main.durationMaxSeconds',
        'stop after this many seconds',
      ),
    )
    .addOption(
      count(
        '--max-idle-seconds <count>',
        'camel.main.durationMaxIdleSeconds',
        'stop after this long without a message',
      ),
    )
    .addOption(
      settingFlag(
        '--state <store>',
        'camelts.state',
        'where to keep state: memory, sqlite:FILE, postgres://... or redis://... (default: memory)',
      ),
    )
    .addOption(
      settingFlag(
        '--download <true|false>',
        'camelts.download',
        'install the optional packages that the routes need (default: true)',
      ).choices(['true', 'false']),
    )
    .addOption(level.argParser((text) => checkLevel?.(text.toLowerCase(), '')))
    .option('--logging-json', 'log JSON on a terminal too')
    .addOption(
      settingFlag(
        '--log-payloads',
        'camelts.logPayloads',
        'log each message that enters or leaves, masked',
      ),
    )
    .addOption(settingFlag('--trace', 'camel.main.tracing', 'log the message before each step'));
}

async function run(
  files: string[],
  flags: RunFlags,
  command: Command,
  launcher: Launcher,
): Promise<void> {
  const json = flags.loggingJson === true || !process.stdout.isTTY;
  const log = createLog({ level: flags.loggingLevel, json, mask: flags.mask !== false });
  const request = projectRequest(files, command);
  const application = new Application({ log, folder: request.folder });

  function exit(code: number): never {
    log.flush();
    process.exit(code);
  }

  function stop(reason: string, code: number): void {
    if (application.stopping.aborted) return;
    log.write('info', `Stopping: ${reason}`);
    void runner.stop().then((drained) => {
      log.write('info', 'Stopped');
      launcher.saveCodeCache();
      exit(drained ? code : 1);
    });
  }

  const runner = new Runner(application, {
    request,
    extras: loadExtras(flags),
    watch: flags.dev === true || flags.reload === true,
    prepare: ({ properties }) => {
      log.configure(properties);
    },
    report: (diagnostics) => {
      log.flush();
      for (const diagnostic of diagnostics) report(diagnostic, log, json);
    },
    limitReached: stop,
  });

  let signalled = false;
  for (const [signal, forcedCode] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const) {
    process.on(signal, () => {
      if (signalled) {
        log.write('warn', `Stopping at once, with ${application.inFlight} message(s) under way`);
        exit(forcedCode);
      }
      signalled = true;
      stop(`${signal}; send it again to stop at once`, 0);
    });
  }
  // A stray failure in a user's bean or a client library must not take the other routes down.
  process.on('uncaughtException', (thrown) => {
    const error = toException(thrown);
    log.write('error', `A failure outside any message: ${error.message}`, { error });
  });
  // Routes that wait for nothing, such as a spent timer, stay up as they do in Camel.
  setInterval(() => undefined, 2 ** 30);

  try {
    if (!(await runner.start())) exit(1);
  } catch (thrown) {
    if (application.stopping.aborted) return;
    const error = toException(thrown);
    log.write('error', error.message, { error: error instanceof UserError ? undefined : error });
    exit(1);
  }
  setTimeout(() => {
    launcher.saveCodeCache();
  }, CACHE_DELAY_MS);
}

function report(diagnostic: Diagnostic, log: Log, json: boolean): void {
  const level = diagnostic.severity === 'error' ? 'error' : 'warn';
  if (json && log.isEnabled(level)) {
    const { file, line, column, code } = plainDiagnostic(diagnostic, log);
    log.write(level, headline(diagnostic, log), { fields: { file, line, column, code } });
  } else if (level === 'error' || log.isEnabled(level)) {
    process.stderr.write(`${withCodeFrame(diagnostic, log, paletteFor(process.stderr))}\n`);
  }
}
