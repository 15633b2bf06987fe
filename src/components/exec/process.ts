import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import type { Readable } from 'node:stream';
import { timeLimit } from '../../core/awaitable.js';
import type { Service } from '../../core/consumer.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Spool } from '../../support/bodies/spool.js';

const GRACE_MS = 2000;

export interface Command {
  readonly executable: string;
  readonly args: readonly string[];
  readonly workingDir: string;
  readonly timeout?: number | undefined;
}

export const execFailure = (message: string, cause?: unknown): JavaException =>
  new JavaException('org.apache.camel.component.exec.ExecException', message, { cause });

/** The programs that an endpoint has started. None outlives the routes. */
export class Programs implements Service {
  private readonly running = new Set<ChildProcess>();

  /** Gives the exit value; 128 plus the signal's number if a signal ended it. */
  run(command: Command, input: Readable, stdout: Spool, stderr: Spool): Promise<number> {
    const { executable, args, workingDir, timeout } = command;
    return new Promise((resolve, reject) => {
      const child = spawn(executable, args, { cwd: workingDir, shell: false, windowsHide: true });
      const timers: (NodeJS.Timeout | undefined)[] = [];
      const fail = (error: Error): void => {
        child.kill('SIGKILL');
        reject(execFailure(`Cannot run ${executable}: ${reasonFor(error, workingDir)}.`, error));
      };
      // Its own children may hold the pipes open after it has gone.
      const abandon = (): void => {
        child.kill('SIGKILL');
        child.stdout.destroy();
        child.stderr.destroy();
      };
      const expire = (): void => {
        child.kill('SIGTERM');
        timers.push(setTimeout(abandon, GRACE_MS));
      };
      if (timeout !== undefined) timers.push(timeLimit(timeout, expire));
      this.running.add(child);
      child.on('error', fail).on('close', (code, signal) => {
        timers.forEach(clearTimeout);
        this.running.delete(child);
        resolve(code ?? 128 + (signal ? constants.signals[signal] : 0));
      });
      // A program need not read its input.
      input
        .on('error', fail)
        .pipe(child.stdin)
        .on('error', () => undefined);
      child.stdout.pipe(stdout.writable()).on('error', (error) => (fail(error), abandon()));
      child.stderr.pipe(stderr.writable()).on('error', (error) => (fail(error), abandon()));
    });
  }

  stop(): void {
    for (const child of this.running) child.kill('SIGKILL');
  }
}

function reasonFor(error: NodeJS.ErrnoException, workingDir: string): string {
  if (error.code === 'EACCES') return 'it may not be executed';
  if (error.code !== 'ENOENT') return error.message;
  return existsSync(workingDir)
    ? 'there is no such program'
    : `the folder ${workingDir} does not exist`;
}
