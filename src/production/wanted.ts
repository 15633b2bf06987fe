import type { Context } from '../core/context.js';
import type { Properties } from '../dsl/properties.js';
import {
  healthServed,
  managementEnabled,
  metricsServed,
  observe,
  shutdownDelay,
  workerCount,
} from './settings.js';

/* All that a plain run loads of this folder: the questions whether it needs the rest. */

export const servesHealth = (context: Context): boolean =>
  context.setting(observe) || (context.setting(managementEnabled) && context.setting(healthServed));

export const servesMetrics = (context: Context): boolean =>
  context.setting(observe) ||
  (context.setting(managementEnabled) && context.setting(metricsServed));

export function mentionsProduction(properties: Properties): boolean {
  return [workerCount, observe, managementEnabled, shutdownDelay].some(
    ({ key }) => properties.setting(key) !== undefined,
  );
}

/** OpenTelemetry's SDK reads the process's environment, so the same is asked here. */
export function wantsTraces(): boolean {
  const { env } = process;
  if (env.OTEL_SDK_DISABLED?.toLowerCase() === 'true') return false;
  if (env.OTEL_TRACES_EXPORTER) return env.OTEL_TRACES_EXPORTER !== 'none';
  return Boolean(env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT || env.OTEL_EXPORTER_OTLP_ENDPOINT);
}
