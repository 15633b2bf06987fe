import os from 'node:os';
import { LONGEST_TIMER_MS } from '../../core/awaitable.js';
import type { Context } from '../../core/context.js';
import { watchRunLimits } from '../../project/run-limits.js';
import { InFlight } from '../../runtime/in-flight.js';
import { readRunSettings } from '../../runtime/settings.js';
import type { Subject } from '../observe/subject.js';
import type { Engine, Run } from '../role.js';
import { workerCount } from '../settings.js';
import { AllWorkers } from './all-workers.js';
import { Pool } from './pool.js';

/** What a worker gets beyond its own time limit, to close its connections. */
const CLOSING_MS = 10_000;
const BUSY_MS = 150;

/** Runs no routes itself, and stands in for the process that would. */
export function supervisor(run: Run, settings: Context): { engine: Engine; subject: Subject } {
  const { log } = run;
  const limits = readRunSettings(settings);
  const size = settings.setting(workerCount) || os.availableParallelism();
  const exchanges = new InFlight();
  const quiet = setTimeout(() => (exchanges.count = 0), BUSY_MS);
  const pool: Pool = new Pool({
    size,
    log,
    json: run.json,
    colour: process.stdout.isTTY && process.stdout.hasColors(),
    output: (lines) => log.relay(lines),
    onLoss: (worker) => subject.inherit(worker),
    onReport(message) {
      if (message.report === 'limit') run.stop(message.reason, message.code);
      if (message.report !== 'activity') return;
      exchanges.count = 1;
      quiet.refresh();
      for (let count = 0; count < message.ended; count++) exchanges.onLeave?.();
    },
  });
  const subject = new AllWorkers(pool);
  process.once('exit', () => pool.kill());

  const engine: Engine = {
    async start() {
      watchRunLimits(limits, exchanges, (reason) => run.stop(reason, limits.durationExitCode));
      if (await pool.start()) {
        log.write('info', `Running ${size} worker(s)`);
        return true;
      }
      await engine.stop();
      return false;
    },
    stop() {
      const patience = Math.min(limits.shutdownSeconds * 1000 + CLOSING_MS, LONGEST_TIMER_MS);
      setTimeout(() => pool.kill(), patience);
      return pool.stop();
    },
  };
  return { engine, subject };
}
