import cluster from 'node:cluster';
import type { Log } from '../../core/log.js';
import type { Assignment, Report } from './protocol.js';
import { WorkerProcess } from './worker-process.js';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 30_000;
/** A worker that lived this long was not failing over and over. */
const STEADY_MS = 30_000;

export interface PoolOptions extends Pick<Assignment, 'json' | 'colour'> {
  readonly size: number;
  readonly log: Log;
  readonly output: (lines: string) => unknown;
  readonly onReport: (report: Report) => void;
  readonly onLoss: (worker: WorkerProcess) => void;
}

/** Keeps a number of workers running, of which one leads. */
export class Pool {
  readonly workers = new Set<WorkerProcess>();
  restarts = 0;
  private leader: WorkerProcess | undefined;
  private state: 'starting' | 'running' | 'stopping' = 'starting';
  private edition: string | undefined;

  constructor(private readonly options: PoolOptions) {
    cluster.setupPrimary({ stdio: ['inherit', 'pipe', 'pipe', 'ipc'] });
  }

  /** False if a worker ended before its routes had started. */
  async start(): Promise<boolean> {
    // One goes first, so that faults are told, and packages and tables are made, only once.
    if (!(await this.launch(1, 0))) return false;
    const others = Array.from({ length: this.options.size - 1 }, (_, at) => this.launch(at + 2, 0));
    const allStarted = (await Promise.all(others)).every(Boolean);
    if (allStarted && this.state === 'starting') this.state = 'running';
    return allStarted;
  }

  /** False if a worker did not finish its messages. */
  async stop(): Promise<boolean> {
    this.state = 'stopping';
    const workers = [...this.workers];
    for (const worker of workers) worker.send({ order: 'stop' });
    const outcomes = await Promise.all(workers.map(({ ended }) => ended));
    return outcomes.every((how, at) => how === 0 || !workers[at]?.hasStarted);
  }

  kill(): void {
    for (const worker of this.workers) worker.kill();
  }

  private launch(number: number, failures: number): Promise<boolean> {
    if (this.state === 'stopping') return Promise.resolve(false);
    const { json, colour, output, onReport } = this.options;
    const leads = this.leader === undefined;
    const began = Date.now();
    return new Promise((resolve) => {
      const worker = new WorkerProcess(
        { worker: number, leads, json, colour },
        output,
        (report) => {
          onReport(report);
          if (report.report !== 'started') return;
          this.welcome(worker, report.edition);
          resolve(true);
        },
      );
      this.workers.add(worker);
      if (leads) this.leader = worker;
      void worker.ended.then((how) => {
        resolve(false);
        this.replace(worker, how, Date.now() - began < STEADY_MS ? failures : 0);
      });
    });
  }

  private welcome({ assignment, pid }: WorkerProcess, edition: string | undefined): void {
    const { log } = this.options;
    log.write('info', `Worker ${assignment.worker} runs as process ${pid}.`);
    this.edition ??= edition;
    if (edition !== this.edition)
      log.write(
        'warn',
        `Worker ${assignment.worker} read files that have changed since the start. Restart camelts, so that all workers agree.`,
      );
    this.appoint();
  }

  private appoint(): void {
    if (this.leader || this.state === 'stopping') return;
    this.leader = [...this.workers].find(({ hasStarted }) => hasStarted);
    if (!this.leader) return;
    this.leader.send({ order: 'lead' });
    const { worker } = this.leader.assignment;
    this.options.log.write('info', `Worker ${worker} takes over the timers and pollers.`);
  }

  private replace(lost: WorkerProcess, how: number | string, failures: number): void {
    this.workers.delete(lost);
    this.options.onLoss(lost);
    if (this.leader === lost) this.leader = undefined;
    if (this.state === 'stopping' || (this.state === 'starting' && !lost.hasStarted)) return;
    const pause = Math.min(FIRST_PAUSE_MS * 2 ** failures, LONGEST_PAUSE_MS);
    const { worker } = lost.assignment;
    const cause = typeof how === 'number' ? `exit code ${how}` : how;
    this.options.log.write(
      'error',
      `Worker ${worker} ended (${cause}). It restarts in ${pause} ms.`,
    );
    this.restarts++;
    this.appoint();
    setTimeout(() => void this.launch(worker, failures + 1), pause);
  }
}
