import * as z from 'zod';
import { defineSetting, type Setting } from '../core/definitions.js';
import { commaList, duration } from '../core/options.js';

const flag = (key: string, summary: string, byDefault: boolean): Setting<boolean> =>
  defineSetting({ key, summary, schema: z.boolean().default(byDefault) });

const path = (key: string, summary: string, byDefault: string): Setting<string> =>
  defineSetting({ key, summary, schema: z.string().default(byDefault) });

export const workerCount = defineSetting({
  key: 'camelts.workers',
  summary: 'How many processes run the routes; 0 is one for each processor.',
  schema: z.int().min(0).max(256).default(1),
});

export const ownStateRoutes = defineSetting({
  key: 'camelts.ownStateRoutes',
  summary: 'The ids of routes in which each worker or replica may keep state of its own.',
  schema: commaList().default([]),
});

export const shutdownDelay = defineSetting({
  key: 'camelts.shutdownDelay',
  summary: 'How long messages are still taken after a signal has made readiness go down.',
  schema: duration().min(0).default(0),
});

export const observe = flag('camelts.observe', 'Serves health checks and metrics.', false);

export const managementEnabled = flag(
  'camel.management.enabled',
  'Opens the management port.',
  false,
);
export const healthServed = flag(
  'camel.management.healthCheckEnabled',
  'Serves health checks on the management port.',
  false,
);
export const metricsServed = flag(
  'camel.management.metricsEnabled',
  'Serves metrics on the management port.',
  false,
);
export const managementGuarded = flag(
  'camel.management.authenticationEnabled',
  'Not supported: true is refused, so that the port is not left open by mistake.',
  false,
);

export const managementPort = defineSetting({
  key: 'camel.management.port',
  summary: 'The port of health checks and metrics; 0 picks a free one.',
  schema: z.int().min(0).max(65_535).default(9876),
});

export const managementHost = defineSetting({
  key: 'camel.management.host',
  summary: 'The address of the management port; by default that of the HTTP server.',
  schema: z.string().optional(),
});

export const healthPath = path(
  'camel.management.healthPath',
  'The path of the health checks.',
  '/observe/health',
);
export const metricsPath = path('camel.metrics.path', 'The path of metrics.', '/observe/metrics');

export const messageHistory = flag(
  'camel.metrics.enableMessageHistory',
  'Also times each step.',
  false,
);
export const exchangeEvents = flag(
  'camel.metrics.enableExchangeEventNotifier',
  'Also times each endpoint that is sent to.',
  true,
);

export const exposureLevel = defineSetting({
  key: 'camel.health.exposureLevel',
  summary: 'Which checks a health reply lists: all, those that are down, or none.',
  schema: z.enum(['full', 'default', 'oneline']).default('default'),
});

export const healthExclude = defineSetting({
  key: 'camel.health.excludePattern',
  summary: 'Checks that readiness leaves out, by their name or route id.',
  schema: commaList().default([]),
});

export const consumerChecks = flag(
  'camel.health.consumersEnabled',
  'Readiness follows the consumers.',
  true,
);
export const producerChecks = flag(
  'camel.health.producersEnabled',
  "Readiness follows the producers' connections to brokers.",
  true,
);

export const traceSteps = flag(
  'camel.opentelemetry2.traceProcessors',
  'Gives each step a span.',
  false,
);

export const traceExclude = defineSetting({
  key: 'camel.opentelemetry2.excludePatterns',
  summary: 'Endpoints and steps that get no span, such as log*,direct*.',
  schema: commaList().default([]),
});
