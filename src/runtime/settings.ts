import * as z from 'zod';
import type { Context } from '../core/context.js';
import { defineSetting, type Setting } from '../core/definitions.js';
import { commaList } from '../core/options.js';
import { shutdownTimeout } from '../support/shutdown-timeout.js';

export const applicationName = defineSetting({
  key: 'camel.main.name',
  summary: "The application's name, which routes read as ${camelId}.",
  schema: z.string().default('camel-1'),
});

export const maxMessages = defineSetting({
  key: 'camel.main.durationMaxMessages',
  summary: 'Stops after this many messages; 0 means never.',
  schema: z.int().default(0),
});

export const maxSeconds = defineSetting({
  key: 'camel.main.durationMaxSeconds',
  summary: 'Stops after this many seconds; 0 means never.',
  schema: z.number().default(0),
});

export const maxIdleSeconds = defineSetting({
  key: 'camel.main.durationMaxIdleSeconds',
  summary: 'Stops after this many seconds without a message; 0 means never.',
  schema: z.number().default(0),
});

export const durationExitCode = defineSetting({
  key: 'camel.main.durationHitExitCode',
  summary: 'The exit code when one of those three limits stops the run.',
  schema: z.int().min(0).max(255).default(0),
});

export const reloadEnabled = defineSetting({
  key: 'camel.main.routesReloadEnabled',
  summary: 'Reloads the routes when a file is saved.',
  schema: z.boolean().default(false),
});

export const autoStartup = defineSetting({
  key: 'camel.main.autoStartup',
  summary: 'Whether any route starts with the application.',
  schema: z.boolean().default(true),
});

const patterns = (key: string, summary: string): Setting<string[]> =>
  defineSetting({ key: `camel.main.${key}`, summary, schema: commaList().default([]) });

export const autoStartupExclude = patterns(
  'autoStartupExcludePattern',
  'Routes that do not start, by id or endpoint.',
);
export const routeFilterInclude = patterns(
  'routeFilterIncludePattern',
  'Loads only these routes, by id or endpoint.',
);
export const routeFilterExclude = patterns(
  'routeFilterExcludePattern',
  'Leaves these routes out, by id or endpoint.',
);
export const routesInclude = patterns(
  'routesIncludePattern',
  'Of the route files found in folders, takes only these.',
);
export const routesExclude = patterns(
  'routesExcludePattern',
  'Of the route files found in folders, leaves these out.',
);

export interface RunSettings {
  readonly name: string;
  readonly shutdownSeconds: number;
  readonly maxMessages: number;
  readonly maxSeconds: number;
  readonly maxIdleSeconds: number;
  readonly durationExitCode: number;
  readonly reload: boolean;
}

/** The settings that govern a run as a whole. */
export function readRunSettings(context: Context): RunSettings {
  return {
    name: context.setting(applicationName),
    shutdownSeconds: context.setting(shutdownTimeout),
    maxMessages: context.setting(maxMessages),
    maxSeconds: context.setting(maxSeconds),
    maxIdleSeconds: context.setting(maxIdleSeconds),
    durationExitCode: context.setting(durationExitCode),
    reload: context.setting(reloadEnabled),
  };
}
