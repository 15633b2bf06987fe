import type { Consumer, Intake } from '../../core/consumer.js';
import type { Context } from '../../core/context.js';
import { toException } from '../../core/java/exceptions.js';

const RETRY_MS = 5000;

/** Whether this process runs the consumers that must run once. A worker leads until it ends. */
export const lead = {
  isHeld: true,
  waiting: new Set<() => void>(),
  take(): void {
    this.isHeld = true;
    for (const begin of this.waiting) begin();
    this.waiting.clear();
  },
};

/** Holds a consumer back until this worker leads. */
export function onlyWhenLeading(consumer: Consumer, { log, at }: Context): Consumer {
  let intake: Intake | undefined;
  let hasStarted: Promise<boolean> = Promise.resolve(false);
  let retry: NodeJS.Timeout | undefined;

  async function startLate(given: Intake): Promise<boolean> {
    try {
      given.reportHealth();
      await consumer.start(given);
      return true;
    } catch (thrown) {
      const problem = `Route ${given.route.id} could not be taken over: ${toException(thrown).message}`;
      log.write('error', `${problem} It will be tried again.`, { at });
      given.reportHealth(problem);
      if (intake) retry = setTimeout(takeOver, RETRY_MS);
      return false;
    }
  }

  function takeOver(): void {
    if (intake) hasStarted = startLate(intake);
  }

  return {
    overlaps: consumer.overlaps,
    port: consumer.port,
    async start(given) {
      intake = given;
      if (!lead.isHeld) {
        lead.waiting.add(takeOver);
        return;
      }
      await consumer.start(given);
      hasStarted = Promise.resolve(true);
    },
    async stop() {
      intake = undefined;
      lead.waiting.delete(takeOver);
      clearTimeout(retry);
      const wasRunning = hasStarted;
      hasStarted = Promise.resolve(false);
      if (await wasRunning) await consumer.stop();
    },
  };
}
