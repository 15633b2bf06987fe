import { pino } from 'pino';
import type { Log, LogDetails, LogLevel } from '../core/log.js';
import { configuredKeys, configuredSecrets, type LogProperties } from './configuration.js';
import { Levels, type Threshold } from './levels.js';
import { Masker } from './mask/masker.js';
import { type Destination, standardOutput } from './output.js';
import { fieldsOf } from './record.js';
import { textFormat } from './text-format.js';

export interface LogOptions {
  /** Beats `logging.level.root`. Without either it is `info`. */
  readonly level?: Threshold | undefined;
  /** One JSON object a line. The default is true, unless the output is a terminal. */
  readonly json?: boolean | undefined;
  readonly mask?: boolean | undefined;
  /** Takes each record as a line; standard output by default. */
  readonly destination?: Destination | undefined;
  /** For text. The default follows the terminal, NO_COLOR and FORCE_COLOR. */
  readonly colour?: boolean | undefined;
  /** The number of this worker, for every record. */
  readonly worker?: number | undefined;
}

export interface RunLog extends Log {
  /** Writes what is held back, without leaving the current turn. */
  flush(): void;
  /** Passes on whole lines that a worker's log has made. */
  relay(lines: string): void;
  /** Takes masked keys, secrets and levels from the properties. Called before each load. */
  configure(properties: LogProperties): void;
}

// JSON allows these as they are, but terminals obey them and some readers split lines at them.
const UNESCAPED_CONTROLS = /[\u007f-\u009f\u2028\u2029]/g;

const escaped = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

export function createLog(options: LogOptions = {}): RunLog {
  const json = options.json ?? (options.destination !== undefined || !process.stdout.isTTY);
  const render = json
    ? (line: string) => line.replace(UNESCAPED_CONTROLS, escaped)
    : textFormat(options.colour ?? (options.destination ? false : undefined));
  const destination = options.destination ?? standardOutput((msg) => render(warningLine(msg)));
  const logger = pino(
    {
      level: 'trace',
      base: options.worker === undefined ? null : { worker: options.worker },
      timestamp: isoTimeField(),
      formatters: { level: (level) => ({ level }) },
    },
    { write: (line: string) => void destination.write(render(line)) },
  );
  const levels = new Levels(options.level);
  const masker = new Masker(options.mask ?? true);
  let warnsOfNoMask = options.mask === false;

  function write(level: LogLevel, message: string, details: LogDetails = {}): void {
    if (!levels.allows(level, details.name)) return;
    const fields = fieldsOf(details, masker, levels.allows('debug', details.name));
    const shown = details.masked ? message : masker.mask(message, details.exchange?.transaction);
    logger[level](fields, shown);
  }

  return {
    write,
    isEnabled: (level, name) => levels.allows(level, name),
    mask: (text, exchange) => masker.mask(text, exchange?.transaction),
    addSecret(value) {
      masker.addSecret(value);
    },
    relay: (lines) => void destination.write(lines),
    flush: () => destination.flush?.(),
    configure(properties) {
      masker.setKeys(configuredKeys(properties));
      for (const secret of configuredSecrets(properties, masker)) masker.addSecret(secret);
      for (const problem of levels.configure(properties)) write('warn', problem);
      if (warnsOfNoMask && levels.allows('error'))
        logger.warn('Masking is off: the log may show secrets and card numbers.');
      warnsOfNoMask = false;
    },
  };
}

function warningLine(msg: string): string {
  return `${JSON.stringify({ level: 'warn', time: new Date().toISOString(), msg })}\n`;
}

/** Formats the time once a millisecond, however many records share it. */
function isoTimeField(): () => string {
  let formatted = NaN;
  let field = '';
  return () => {
    const now = Date.now();
    if (now !== formatted) field = `,"time":"${new Date((formatted = now)).toISOString()}"`;
    return field;
  };
}
