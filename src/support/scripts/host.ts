import type { Context } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { printValue } from '../../core/java/print.js';
import type { LogLevel } from '../../core/log.js';

/** What a script may reach of the application. */
export type ScriptHost = Pick<Context, 'log' | 'application' | 'property'>;

/** Fills each `{}` with the next value, as SLF4J does. An error at the end is logged as the cause. */
export function writeLog(
  run: { readonly host: ScriptHost; readonly exchange: Exchange | undefined },
  level: LogLevel,
  template: unknown,
  values: readonly unknown[],
): void {
  if (!run.host.log.isEnabled(level)) return;
  const last = values.at(-1);
  const error = last instanceof Error ? last : undefined;
  const rest = error ? values.slice(0, -1) : [...values];
  const message = printValue(template).replaceAll('{}', (mark) =>
    rest.length > 0 ? printValue(rest.shift()) : mark,
  );
  run.host.log.write(level, message, { exchange: run.exchange, error });
}

export const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error'] as const;

/** Fills `{{name}}` and `{{name:default}}`, for a script that asks the context to. */
export function resolvePlaceholders(host: ScriptHost, text: string): string {
  return text.replace(
    /\{\{(env:)?([^{}:]+)(?::([^{}]*))?\}\}/g,
    (_, env?: string, name: string = '', fallback?: string) => {
      const value = env
        ? (process.env[name] ?? fallback)
        : /^(sys|bean|service)$/.test(name)
          ? undefined
          : (host.property(name) ?? fallback);
      if (value !== undefined) return value;
      throw new JavaException(
        'java.lang.IllegalArgumentException',
        `Property with key [${name}] not found in properties`,
      );
    },
  );
}
