import { createHash } from 'node:crypto';
import type { Context } from '../../core/context.js';
import type { InFlight } from '../../runtime/in-flight.js';
import { readRunSettings, type RunSettings } from '../../runtime/settings.js';
import { thisProcess } from '../observe/subject.js';
import type { Role, Run } from '../role.js';
import { servesMetrics } from '../wanted.js';
import { lead } from './lead.js';
import { ASSIGNMENT, type Assignment, type Order, type Report } from './protocol.js';

const ACTIVITY_MS = 50;

// If the supervisor has gone, node:cluster ends this process.
const tell = (report: Report): void => void process.send?.(report, () => undefined);

/** The supervisor keeps the limits for all workers together. */
function reportActivity(
  { maxMessages, maxIdleSeconds }: RunSettings,
  exchanges: InFlight,
  reached: (reason: string) => void,
): void {
  if (maxMessages <= 0 && maxIdleSeconds <= 0) return;
  let total = 0;
  let told = 0;
  const report = (): void => {
    if (total > told || exchanges.count > 0) tell({ report: 'activity', ended: total - told });
    told = total;
  };
  exchanges.onLeave = () => {
    // Where one worker takes all messages, as with a timer, this makes the count exact.
    if (++total === maxMessages) reached(`${maxMessages} message(s) are done`);
    else if (maxMessages > 0 && total === told + 1) setImmediate(report);
  };
  setInterval(report, ACTIVITY_MS);
}

export async function workerRole(
  run: Run,
  settings: Context,
  { leads }: Assignment,
): Promise<Role> {
  // A program that a route starts is no worker.
  Reflect.deleteProperty(process.env, ASSIGNMENT);
  lead.isHeld = leads;
  const subject = await thisProcess(run.application, servesMetrics(settings));
  process.on('message', (message: Order) => {
    if (message.order === 'lead') lead.take();
    if (message.order === 'stop') run.stop('the supervisor asks for it', 0);
    if (message.order !== 'answer') return;
    const { topic } = message;
    const answer =
      topic === 'checks' ? subject.checks() : subject.metrics().then((all) => all.flat());
    void answer.then((found) => tell({ report: 'answer', topic, answer: found }));
  });
  tell({ report: 'listening' });

  const { files, propertyFiles } = run.project;
  const texts = JSON.stringify([...files, ...propertyFiles].map(({ text }) => text));
  const { reload, durationExitCode: code } = readRunSettings(settings);
  const edition =
    run.watch || reload ? undefined : createHash('sha256').update(texts).digest('hex');
  return {
    started: () => tell({ report: 'started', edition }),
    watchLimits: (limits, exchanges, reached) =>
      reportActivity(limits, exchanges, (reason) => {
        tell({ report: 'limit', reason, code });
        reached(reason);
      }),
  };
}
