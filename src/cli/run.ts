import { type Command, Option } from 'commander';
import { toException } from '../core/java/exceptions.js';
import type { Log, LogLevel } from '../core/log.js';
import { type Diagnostic, UserError } from '../core/problems.js';
import { createLog } from '../logging/log.js';
import type { Engine, Role } from '../production/role.js';
import { mentionsProduction } from '../production/wanted.js';
import { ASSIGNMENT, type Assignment } from '../production/workers/protocol.js';
import { plainDiagnostic } from '../project/plain-diagnostic.js';
import { type Project, readProject } from '../project/project.js';
import { Runner } from '../project/runner.js';
import { Application } from '../runtime/application.js';
import { headline, paletteFor, withCodeFrame } from './diagnostics.js';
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
  readonly console?: boolean;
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
    .option('--console', 'serve a page for debugging at /q/dev, to this machine only')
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
    .addOption(
      count(
        '--workers <count>',
        'camelts.workers',
        'run in this many processes; 0 is one for each processor (default: 1)',
        256,
      ),
    )
    .addOption(
      settingFlag('--observe', 'camelts.observe', 'serve /observe/health and /observe/metrics'),
    )
    .addOption(
      count(
        '--management-port <number>',
        'camel.management.port',
        'the port of --observe, which this turns on (default: 9876)',
        65_535,
      ).implies({ observe: true }),
    )
    .addOption(
      settingFlag(
        '--stub <endpoints>',
        'camel.jbang.stub',
        'replace endpoints with queues: component names, URI patterns, remote or all',
      ),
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
  const assigned = process.env[ASSIGNMENT];
  const assignment = assigned === undefined ? undefined : (JSON.parse(assigned) as Assignment);
  const json = assignment?.json ?? (flags.loggingJson === true || !process.stdout.isTTY);
  const log = createLog({
    ...assignment,
    level: flags.loggingLevel,
    json,
    mask: flags.mask !== false,
  });
  const request = projectRequest(files, command);
  const devConsole = flags.console
    ? new (await import('../console/index.js')).DevConsole()
    : undefined;
  const application = new Application({
    log,
    folder: request.folder,
    plugins: devConsole?.plugins,
  });

  function exit(code: number): never {
    log.flush();
    process.exit(code);
  }

  const watch = flags.dev === true || flags.reload === true;
  let role: Role = {};
  let engine: Engine | undefined;
  const state = { signalled: false, stopping: false };

  async function shutDown(code: number): Promise<void> {
    const leaving = role.leave?.(state.signalled);
    if (leaving) await leaving;
    const drained = (await engine?.stop()) ?? true;
    await devConsole?.close();
    log.write('info', 'Stopped');
    launcher.saveCodeCache();
    // The supervisor gives the run's exit code, and only needs to know whether a worker drained.
    exit(!drained ? 1 : assignment ? 0 : code);
  }

  function stop(reason: string, code: number): void {
    if (state.stopping) return;
    state.stopping = true;
    log.write('info', `Stopping: ${reason}`);
    void shutDown(code);
  }

  function reportAll(diagnostics: readonly Diagnostic[]): void {
    log.flush();
    devConsole?.report(diagnostics);
    // Every worker finds the same warnings.
    const repeats = assignment !== undefined && assignment.worker > 1;
    for (const diagnostic of diagnostics)
      if (!repeats || diagnostic.severity === 'error') report(diagnostic, log, json);
  }

  async function start(project: Project): Promise<boolean> {
    if (assignment || mentionsProduction(project.properties)) {
      const { takeRole } = await import('../production/index.js');
      const taken = await takeRole({
        application,
        project,
        log,
        json,
        watch,
        assignment,
        stop,
        report: reportAll,
      });
      if (!taken) return false;
      role = taken;
    }
    if (devConsole && role.engine)
      throw new UserError(
        'The console watches one process. Leave out --console, or give --workers 1.',
      );
    devConsole?.attach(application, project.properties);
    const runner = new Runner(application, {
      request,
      extras: loadExtras(flags),
      watch,
      prepare: ({ properties }) => {
        log.configure(properties);
      },
      report: reportAll,
      limitReached: stop,
      watchLimits: role.watchLimits,
    });
    engine = role.engine ?? { start: () => runner.start(project), stop: () => runner.stop() };
    const started = await engine.start();
    if (started && !state.stopping) await devConsole?.open();
    return started;
  }

  for (const [signal, forcedCode] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const) {
    process.on(signal, () => {
      // A terminal signals the workers along with their supervisor, which alone may cut them short.
      if (state.signalled && !assignment) {
        log.write('warn', `Stopping at once, with ${application.inFlight} message(s) under way`);
        exit(forcedCode);
      }
      state.signalled = true;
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
    if (await start(readProject(request))) role.started?.();
    else if (!state.stopping) exit(1);
  } catch (thrown) {
    if (state.stopping) return;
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
