import type { Configuration } from './configuration.js';

/** All that the generated files say of an application. */
export interface Plan {
  readonly name: string;
  readonly image: string;
  readonly replicas: number;
  readonly workers: number;
  /** What follows `camelts run`. */
  readonly arguments: readonly string[];
  readonly dependencies: Readonly<Record<string, string>>;
  readonly ports: readonly { readonly name: string; readonly port: number }[];
  readonly managementPort: number;
  readonly healthPath: string;
  readonly metricsPath: string;
  readonly graceSeconds: number;
  /** An old pod and a new one may run side by side. */
  readonly mayOverlap: boolean;
  readonly secretVariables: readonly string[];
  /** Paths within the project. */
  readonly secretFiles: readonly string[];
  readonly mounts: Configuration['mounts'];
}

export const HOME = '/app';
/** The user `node` of Node's images. Kubernetes can verify only a number as not being root. */
export const USER_ID = 1000;

export const fileKey = (name: string): string => name.replace(/[^\w.-]/g, '_');
