import { type Awaitable, repeat } from '../../core/awaitable.js';
import type { Consumer, Intake, Poller } from '../../core/consumer.js';
import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { toException } from '../../core/java/exceptions.js';
import { noteUnshared, SET_STATE } from '../../state/unshared.js';
import { stateStoreOf } from '../../state/index.js';
import { bridge, markBatch } from '../../support/polling/exchanges.js';
import { HandOffs } from '../../support/polling/hand-offs.js';
import { pollUntil, scheduledPoll } from '../../support/polling/scheduled-poll.js';
import { beanFilter } from './bean-filter.js';
import { Delivery } from './delivery.js';
import { Finder } from './finder.js';
import type { Folder } from './folder.js';
import type { FoundFile } from './found-file.js';
import { ConnectionFailure } from './operations.js';
import type { FileOptions } from './options.js';
import { compileReading, type Reading } from './reading.js';
import { sorter } from './sorting.js';

/** A file that cannot be taken fails alone. */
async function takeOrReport(
  file: FoundFile,
  reading: Reading,
  intake?: Intake,
): Promise<Exchange | undefined> {
  const { options, folder, endpoint } = reading;
  try {
    return await new Delivery(file, reading).take();
  } catch (thrown) {
    if (thrown instanceof ConnectionFailure) throw thrown;
    const error = toException(thrown);
    const level = options.ignoreFileNotFoundOrPermissionError ? 'debug' : 'warn';
    if (intake && options.bridgeErrorHandler) await bridge(options, intake, error);
    else
      endpoint.log.write(
        level,
        `${folder.addressOf(file.path)} is left for later: ${error.message}`,
      );
    return undefined;
  }
}

export async function fileConsumer(
  options: FileOptions,
  folder: Folder,
  endpoint: EndpointContext,
  start: () => Awaitable<void> = () => undefined,
): Promise<Consumer> {
  const reading = await compileReading(options, folder, endpoint);
  const finder = new Finder(
    reading,
    await sorter(options, folder, endpoint),
    await beanFilter(options.filter, folder, endpoint),
  );
  const handOffs = new HandOffs();
  return scheduledPoll(options, endpoint, {
    subject: folder.label,
    start,
    stop: () => handOffs.ended(),
    async poll(intake, signal) {
      const found = await finder.find(signal);
      let [index, taken] = [0, 0];
      await repeat(async () => {
        const file = found[index++];
        if (!file || signal.aborted) return false;
        const exchange = await takeOrReport(file, reading, intake);
        if (!exchange) return true;
        taken++;
        markBatch(exchange, index - 1, found.length);
        await handOffs.dispatch(intake, exchange);
        return true;
      });
      return taken;
    },
  });
}

export async function filePoller(
  options: FileOptions,
  folder: Folder,
  endpoint: EndpointContext,
): Promise<Poller> {
  const onlyReads = options.noop && options.idempotent === false;
  if (!onlyReads && !(await stateStoreOf(endpoint)).shared)
    noteUnshared(endpoint, `Several processes could poll the same file. ${SET_STATE}`);
  // One file is wanted, so without an order the scan can end early; a few spare ones cover races.
  const isOrdered = options.sortBy !== undefined || options.shuffle;
  const maxMessagesPerPoll = options.maxMessagesPerPoll || (isOrdered ? 0 : 16);
  const reading = await compileReading({ ...options, maxMessagesPerPoll }, folder, endpoint);
  const finder = new Finder(
    reading,
    await sorter(options, folder, endpoint),
    await beanFilter(options.filter, folder, endpoint),
  );
  const { stopping } = endpoint.application;
  const interval = Math.max(options.delay, 10);
  return (timeout, trigger) =>
    pollUntil({ timeout, interval }, stopping, async () => {
      for (const file of await finder.find(stopping, trigger)) {
        const exchange = await takeOrReport(file, reading);
        if (!exchange) continue;
        markBatch(exchange, 0, 1);
        return exchange;
      }
      return undefined;
    });
}
