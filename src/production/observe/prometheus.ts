import prometheus from 'prom-client';
import type { Family } from './families.js';

export const CONTENT_TYPE = prometheus.Registry.PROMETHEUS_CONTENT_TYPE;

/** Starts to watch this process's memory, processor time and event loop. */
export function processFamilies(): () => Promise<Family[]> {
  const register = new prometheus.Registry();
  prometheus.collectDefaultMetrics({ register, eventLoopMonitoringPrecision: 100 });
  return async () => {
    const families = (await register.getMetricsAsJSON()) as unknown as Family[];
    // prom-client would leave the start time out of a merge.
    return families.map(({ name, help, type, aggregator, values }) => ({
      ...{ name, help, type, values },
      aggregator: aggregator === 'omit' ? 'min' : aggregator,
    }));
  };
}

export async function merged(sources: readonly (readonly Family[])[]): Promise<Family[]> {
  const registry = prometheus.AggregatorRegistry.aggregate([...sources]);
  return (await registry.getMetricsAsJSON()) as unknown as Family[];
}

export function exposition(sources: readonly (readonly Family[])[]): Promise<string> {
  return prometheus.AggregatorRegistry.aggregate([...sources]).metrics();
}
