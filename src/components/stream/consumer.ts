import { accessSync } from 'node:fs';
import { EOL } from 'node:os';
import { sleep } from '../../core/awaitable.js';
import { decode } from '../../core/charsets.js';
import type { Consumer, Intake } from '../../core/consumer.js';
import type { EndpointContext } from '../../core/context.js';
import { toException } from '../../core/java/exceptions.js';
import { UserError } from '../../core/problems.js';
import type { HeldBody } from '../../support/bodies/file-body.js';
import { bodyLimits } from '../../support/bodies/limits.js';
import { spoolAll } from '../../support/bodies/spool.js';
import { bridge, consumerExchange } from '../../support/polling/exchanges.js';
import { Outage } from '../../support/polling/outage.js';
import { backgroundConsumer } from '../../support/polling/schedule.js';
import { linesOf } from './lines.js';
import type { StreamOptions } from './options.js';
import { fileChunks, httpChunks, scanDelayOf, standardInput } from './sources.js';

export function streamConsumer(
  options: StreamOptions,
  path: string,
  endpoint: EndpointContext,
): Consumer {
  const { kind, scanStream, groupLines, encoding, promptMessage } = options;
  const limits = bodyLimits(endpoint);
  const reopens = scanStream && kind !== 'in' && (options.retry || options.fileWatcher);
  // A line is the last one only if nothing follows, and a live source must not be kept waiting to find out.
  const readsAhead = kind !== 'in' && !scanStream;

  async function run(intake: Intake, signal: AbortSignal): Promise<void> {
    const outage = new Outage(kind === 'file' ? path : `stream:${kind}`, intake, endpoint.log);
    let index = 0;
    let group: string[] = [];

    async function send(body: unknown, isLast: boolean, held?: HeldBody): Promise<void> {
      const exchange = consumerExchange(options);
      exchange.body = body;
      exchange.headers.set('CamelStreamIndex', index++);
      exchange.headers.set('CamelStreamComplete', isLast);
      if (held) exchange.releaseAtEnd(held.release);
      if (Buffer.isBuffer(body) && encoding) exchange.body = decode(body, encoding);
      await intake.dispatch(exchange);
    }

    async function sendLine(line: string | undefined, isLast: boolean): Promise<void> {
      if (groupLines === 0) return line === undefined ? undefined : send(line, isLast);
      if (line !== undefined) group.push(line + EOL);
      if (group.length === 0 || (group.length < groupLines && !isLast)) return;
      const text = group.join('');
      group = [];
      await send(text, isLast);
    }

    async function prompt(delay: number): Promise<void> {
      if (promptMessage === undefined) return;
      await sleep(delay, signal);
      if (!signal.aborted) process.stdout.write(promptMessage);
    }

    async function* chunks(): AsyncIterable<Buffer> {
      const source =
        kind === 'in'
          ? standardInput(signal)
          : kind === 'file'
            ? fileChunks(path, options, signal)
            : httpChunks(options, signal);
      for await (const chunk of source) {
        outage.ended();
        yield chunk;
      }
      // What a stop has cut short is not a whole line or body.
      signal.throwIfAborted();
    }

    async function readToEnd(): Promise<void> {
      if (!options.readLine) {
        const held = await spoolAll(chunks(), limits, encoding);
        return send(held.body, true, held);
      }
      let ahead: string | undefined;
      await prompt(options.initialPromptDelay);
      for await (const line of linesOf(chunks(), encoding, limits.bufferedBody)) {
        if (signal.aborted) return;
        await sendLine(readsAhead ? ahead : line, false);
        if (readsAhead) ahead = line;
        await prompt(options.promptDelay);
      }
      await sendLine(ahead, true);
    }

    while (!signal.aborted) {
      const before = index;
      try {
        await readToEnd();
        if (!reopens) return;
      } catch (thrown) {
        if (signal.aborted) return;
        const error = toException(thrown);
        if (options.bridgeErrorHandler) await bridge(options, intake, error);
        // Reading again from the start would repeat the lines.
        if (
          !(reopens && kind === 'http') &&
          (index > before || error instanceof RangeError || kind === 'in')
        ) {
          const problem = `stream:${kind} has stopped: ${error.message}`;
          intake.reportHealth(problem);
          endpoint.log.write('error', problem, { at: intake.route.at });
          return;
        }
        outage.failed(error);
      }
      await sleep(Math.max(scanDelayOf(options), outage.pause), signal);
    }
  }

  function prepare(): void {
    try {
      if (kind === 'file' && !reopens) accessSync(path);
    } catch {
      throw new UserError(
        `stream:file cannot find ${path}. With scanStream and retry, it waits for it.`,
      );
    }
  }

  return backgroundConsumer({ prepare, run });
}
