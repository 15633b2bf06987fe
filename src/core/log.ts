import type { Exchange } from './exchange.js';
import type { Position } from './source.js';

export type LogLevel = 'trace' | 'debug' | 'info' | 'warn' | 'error';

export interface LogDetails {
  /** Adds its route, ids and step to the record, and its transaction's rules to the masking. */
  readonly exchange?: Exchange | undefined;
  /** The record's `source`, where that is not the exchange's current step. */
  readonly at?: Position | undefined;
  readonly error?: Error | undefined;
  /** The logger's name, as in `log:name`. */
  readonly name?: string | undefined;
  readonly fields?: Readonly<Record<string, unknown>> | undefined;
  /** The message was put together from pieces that `mask` gave, and is written as it is. */
  readonly masked?: boolean | undefined;
}

/** The one way to the output. Everything written is masked first. */
export interface Log {
  isEnabled(level: LogLevel, name?: string): boolean;
  write(level: LogLevel, message: string, details?: LogDetails): void;
  /** Masks text that is shown some other way, or that must be masked before it is cut short. */
  mask(text: string, exchange?: Exchange): string;
  /** Hides this value wherever it appears from now on. */
  addSecret(value: string): void;
}
