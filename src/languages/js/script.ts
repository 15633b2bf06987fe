import { compileFunction } from 'node:vm';
import { andThen } from '../../core/awaitable.js';
import type { Exchange } from '../../core/exchange.js';
import { printValue } from '../../core/java/print.js';
import type { LogLevel } from '../../core/log.js';
import { LoadError } from '../../core/problems.js';
import { EXCHANGE_BINDINGS } from '../../support/scripts/bindings.js';
import {
  LOG_LEVELS,
  resolvePlaceholders,
  type ScriptHost,
  writeLog,
} from '../../support/scripts/host.js';
import { analyse } from './analyse.js';
import { unwrap, Views } from './views.js';

/** `bindings` adds to, or replaces, the names that the exchange gives. A script that awaits gives a promise. */
export type JsScript = (
  exchange?: Exchange,
  bindings?: Readonly<Record<string, unknown>>,
) => unknown;

type Binding = (exchange: Exchange | undefined) => unknown;
type Write = (level: LogLevel, values: unknown[]) => void;

function loggerOf(write: Write): object {
  const methods = LOG_LEVELS.map(
    (level) =>
      [
        level,
        (...values: unknown[]) =>
          write(
            level,
            values.map((value) => unwrap(value)),
          ),
      ] as const,
  );
  return { ...Object.fromEntries(methods), log: Object.fromEntries(methods).info };
}

function contextOf(host: ScriptHost): object {
  return {
    name: host.application.name,
    getName: () => host.application.name,
    resolvePropertyPlaceholders: (text: string) => resolvePlaceholders(host, text),
  };
}

function bindingOf(name: string, host: ScriptHost, views: Views): Binding | undefined {
  switch (name) {
    case 'body':
      return (exchange) => exchange && views.bodyOf(exchange);
    case 'exchangeId':
      return (exchange) => exchange?.id;
    case 'context':
    case 'camelContext':
      return () => views.context;
    case 'log':
      return (exchange) =>
        loggerOf((level, [template, ...values]) =>
          writeLog({ host, exchange }, level, template, values),
        );
    // Through the log, so that what a script prints is masked too.
    case 'console':
      return (exchange) =>
        loggerOf((level, values) =>
          writeLog({ host, exchange }, level, values.map(printValue).join(' '), []),
        );
    default: {
      const read = EXCHANGE_BINDINGS.get(name === 'properties' ? 'exchangeProperties' : name);
      return read && ((exchange) => exchange && views.of(read(exchange)));
    }
  }
}

/**
 * Compiles a script without running it, or throws a LoadError with the offset of its first fault.
 * `given` lists the names of the bindings that the caller will add.
 */
export function compileJs(text: string, host: ScriptHost, given: readonly string[] = []): JsScript {
  const { body, names, assigned, methods, awaits } = analyse(text);
  const views = new Views(host, methods, contextOf(host));
  const parameters = [...names]
    .map((name) => ({ name, read: bindingOf(name, host, views) }))
    .filter(({ name, read }) => read !== undefined || assigned.has(name) || given.includes(name));
  // An inner function, so that the script may declare a name that is also a binding.
  const source = `'use strict'; return (${awaits ? 'async ' : ''}() => {${body}\n})();`;
  let run: (this: unknown, ...values: unknown[]) => unknown;
  try {
    run = compileFunction(
      source,
      parameters.map(({ name }) => name),
      { filename: 'script.js' },
    ) as typeof run;
  } catch (error) {
    throw new LoadError('invalid-expression', `${(error as Error).message}.`);
  }
  const usesThis = /\bthis\b/.test(text);
  return (exchange, bindings) => {
    const values = parameters.map(({ name, read }) =>
      bindings && Object.hasOwn(bindings, name) ? views.of(bindings[name]) : read?.(exchange),
    );
    return andThen(run.apply(usesThis ? views.of(exchange) : undefined, values), (result) =>
      unwrap(result),
    );
  };
}
