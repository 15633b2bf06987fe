import type { Family } from '../observe/families.js';
import { check, type Check } from '../observe/health.js';
import type { Subject } from '../observe/subject.js';
import type { Pool } from './pool.js';
import type { Answers } from './protocol.js';
import type { WorkerProcess } from './worker-process.js';

/** Within the second that Kubernetes gives a probe by default. */
const HEALTH_PATIENCE_MS = 500;
const METRICS_PATIENCE_MS = 2000;
const HUNG_MS = 60_000;

const single = (name: string, help: string, type: Family['type'], value: number): Family => ({
  ...{ name, help, type },
  aggregator: 'sum',
  values: [{ labels: {}, value }],
});

/** Speaks for the workers as if they were one process. */
export class AllWorkers implements Subject {
  /** What workers that have ended had counted when they were last asked, so that no counter falls. */
  private inherited: Promise<Family[]> = Promise.resolve([]);

  constructor(private readonly pool: Pool) {}

  inherit({ latest }: WorkerProcess): void {
    const counted = latest.metrics.filter(({ type }) => type !== 'gauge');
    if (counted.length === 0) return;
    this.inherited = this.inherited.then(async (earlier) =>
      (await import('../observe/prometheus.js')).merged([earlier, counted]),
    );
  }

  hung(): string | undefined {
    // The answers are for the next probe.
    void this.ask('checks', 0);
    const hung = this.running().find(({ silence }) => silence > HUNG_MS);
    return hung && `Worker ${hung.assignment.worker} has not answered for ${HUNG_MS / 1000} s.`;
  }

  async checks(): Promise<Check[]> {
    await this.ask('checks', HEALTH_PATIENCE_MS);
    const running = this.running();
    const worst = new Map<string, Check>();
    for (const one of running.flatMap(({ latest }) => latest.checks))
      if (worst.get(one.name)?.status !== 'DOWN') worst.set(one.name, one);
    const problem = running.length > 0 ? undefined : 'No worker is running.';
    return [check('workers', problem, { running: String(running.length) }), ...worst.values()];
  }

  async metrics(): Promise<Family[][]> {
    await this.ask('metrics', METRICS_PATIENCE_MS);
    const running = this.running();
    const { restarts } = this.pool;
    const own = [
      single('camelts_workers', 'Workers that are running', 'gauge', running.length),
      single('camelts_worker_restarts_total', 'Workers that were replaced', 'counter', restarts),
    ];
    return [...running.map(({ latest }) => latest.metrics), await this.inherited, own];
  }

  private running(): WorkerProcess[] {
    return [...this.pool.workers].filter(({ hasStarted }) => hasStarted);
  }

  private async ask(topic: keyof Answers, patience: number): Promise<void> {
    await Promise.all(this.running().map((worker) => worker.ask(topic, patience)));
  }
}
