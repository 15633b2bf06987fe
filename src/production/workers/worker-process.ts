import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { endsWithin } from '../../core/awaitable.js';
import { ASSIGNMENT, type Answers, type Assignment, type Order, type Report } from './protocol.js';

const LONGEST_LINE = 16 * 1024 * 1024;
const LAST_OUTPUT_MS = 1000;

/** Passes on whole lines only, so that those of several workers do not run into each other. */
function relay(source: Readable | null, write: (lines: string) => unknown): void {
  let held = '';
  source?.setEncoding('utf8').on('data', (text: string) => {
    const end = held.length > LONGEST_LINE ? text.length : text.lastIndexOf('\n') + 1;
    if (end > 0) write(held + text.slice(0, end));
    held = (end > 0 ? '' : held) + text.slice(end);
  });
  source?.on('end', () => held && write(`${held}\n`));
}

/** One life of a worker, as the supervisor sees it. */
export class WorkerProcess {
  hasStarted = false;
  /** Its latest answers, which stand in while it is too busy to give new ones. */
  readonly latest: Answers = { checks: [], metrics: [] };
  /** How it ended: an exit code, or a signal. All of its output has been passed on by then. */
  readonly ended: Promise<number | string>;
  private readonly worker: Worker;
  private readonly questions = new Map<string, { since: number; waiting: Set<() => void> }>();
  private heldOrders: Order[] | undefined = [];

  constructor(
    readonly assignment: Assignment,
    output: (lines: string) => unknown,
    onReport: (report: Report) => void,
  ) {
    this.worker = cluster.fork({ [ASSIGNMENT]: JSON.stringify(assignment) });
    const child = this.worker.process;
    relay(child.stdout, output);
    relay(child.stderr, (lines) => process.stderr.write(lines));
    this.worker.on('message', (report: Report) => {
      this.take(report);
      onReport(report);
    });
    const closed = once(child, 'close').catch(() => undefined);
    this.ended = new Promise<number | string>((resolve) => {
      this.worker.on('exit', (code: number | null, signal: string) => resolve(code ?? signal));
      // Other errors are sends to a worker that is ending.
      this.worker.on('error', ({ message }) => child.pid === undefined && resolve(message));
      // A program that it started may keep its output open.
    }).then((how) => endsWithin(LAST_OUTPUT_MS, closed).then(() => how));
  }

  get pid(): number | undefined {
    return this.worker.process.pid;
  }

  /** For how long it has owed an answer, in milliseconds. */
  get silence(): number {
    return Math.max(0, ...[...this.questions.values()].map(({ since }) => Date.now() - since));
  }

  send(order: Order): void {
    if (this.heldOrders) this.heldOrders.push(order);
    else this.worker.send(order, () => undefined);
  }

  /** Brings `latest` up to date, if the worker answers in time. */
  async ask(topic: keyof Answers, patience: number): Promise<void> {
    const question = this.questions.get(topic) ?? { since: Date.now(), waiting: new Set() };
    if (!this.questions.has(topic)) this.send({ order: 'answer', topic });
    this.questions.set(topic, question);
    let wake = (): void => undefined;
    await endsWithin(
      patience,
      new Promise<void>((resolve) => question.waiting.add((wake = resolve))),
    );
    question.waiting.delete(wake);
  }

  kill(): void {
    this.worker.process.kill('SIGKILL');
  }

  private take(message: Report): void {
    if (message.report === 'started') this.hasStarted = true;
    if (message.report === 'listening') {
      const held = this.heldOrders ?? [];
      this.heldOrders = undefined;
      for (const order of held) this.send(order);
    }
    if (message.report !== 'answer') return;
    Object.assign(this.latest, { [message.topic]: message.answer });
    for (const wake of this.questions.get(message.topic)?.waiting ?? []) wake();
    this.questions.delete(message.topic);
  }
}
