import type { Application } from '../../runtime/application.js';
import { baseUri } from '../endpoint-names.js';
import { camelFamilies, type Family } from './families.js';
import { type Check, connectionChecks } from './health.js';

/** What the management port speaks for: one process, or all workers. */
export interface Subject {
  /** Why it should be restarted, if it should. */
  hung(): string | undefined;
  checks(): Promise<Check[]>;
  /** The figures of each process. */
  metrics(): Promise<Family[][]>;
}

export async function thisProcess(application: Application, metered: boolean): Promise<Subject> {
  const ofProcess = metered ? (await import('./prometheus.js')).processFamilies() : () => [];
  return {
    // A process that hangs gives no answer at all.
    hung: () => undefined,
    checks: () => Promise.resolve(connectionChecks(application)),
    metrics: async () => [
      [
        ...camelFamilies(application, (uri) => baseUri(uri, application.log)),
        ...(await ofProcess()),
      ],
    ],
  };
}
