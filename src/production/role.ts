import type { RunLog } from '../logging/log.js';
import type { Project } from '../project/project.js';
import type { RunnerOptions } from '../project/runner.js';
import type { Application } from '../runtime/application.js';
import type { Assignment } from './workers/protocol.js';

/** What the `run` command has before any route is loaded. */
export interface Run {
  readonly application: Application;
  readonly project: Project;
  readonly log: RunLog;
  readonly json: boolean;
  readonly watch: boolean;
  readonly assignment: Assignment | undefined;
  readonly report: RunnerOptions['report'];
  readonly stop: (reason: string, exitCode: number) => void;
}

/** Starts and stops the routes. Each gives false if it failed. */
export interface Engine {
  start(): Promise<boolean>;
  stop(): Promise<boolean>;
}

/** How a process in production departs from a plain run. */
export interface Role {
  /** In place of running the routes in this process. */
  readonly engine?: Engine | undefined;
  readonly watchLimits?: RunnerOptions['watchLimits'];
  started?(): void;
  /** Before intake stops. */
  leave?(signalled: boolean): Promise<void> | undefined;
}
