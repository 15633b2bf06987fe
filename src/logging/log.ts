import type { Log, LogLevel } from '../core/log.js';

export interface LogOptions {
  readonly level?: LogLevel | 'off';
  readonly json?: boolean;
  /** Takes each record as a line; standard output by default. */
  readonly destination?: { write(line: string): unknown };
}

const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'off'];

export function createLog({ level = 'info', destination = process.stdout }: LogOptions = {}): Log {
  const isEnabled = (wanted: LogLevel): boolean => LEVELS.indexOf(wanted) >= LEVELS.indexOf(level);
  return {
    isEnabled,
    write(at, msg, details) {
      if (isEnabled(at))
        destination.write(`${JSON.stringify({ level: at, msg, ...details?.fields })}\n`);
    },
    mask: (text) => text,
    addSecret: () => undefined,
  };
}
