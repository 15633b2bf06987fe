import { once } from 'node:events';
import { open, stat } from 'node:fs/promises';
import { sleep } from '../../core/awaitable.js';
import type { StreamOptions } from './options.js';

const CHUNK_SIZE = 64 * 1024;
const SHORTEST_SCAN_DELAY_MS = 50;

export const scanDelayOf = ({ scanStreamDelay }: StreamOptions): number =>
  Math.max(scanStreamDelay, SHORTEST_SCAN_DELAY_MS);

/** Leaves standard input open, so that the route can be started again. */
export async function* standardInput(signal: AbortSignal): AsyncIterable<Buffer> {
  const { stdin } = process;
  try {
    while (!stdin.readableEnded && !signal.aborted) {
      const chunk = stdin.read() as Buffer | null;
      if (chunk) {
        yield chunk;
        continue;
      }
      const waited = new AbortController();
      const cancel = (): void => waited.abort();
      signal.addEventListener('abort', cancel);
      try {
        await Promise.race(['readable', 'end'].map((event) => once(stdin, event, waited)));
      } finally {
        signal.removeEventListener('abort', cancel);
        cancel();
      }
    }
  } finally {
    stdin.pause();
  }
}

/** With `scanStream` it ends only once the file has been replaced or cut short, and that is asked for. */
export async function* fileChunks(
  path: string,
  options: StreamOptions,
  signal: AbortSignal,
): AsyncIterable<Buffer> {
  const handle = await open(path, 'r');
  try {
    const { ino } = await handle.stat();
    let [position, replaced] = [0, false];
    while (!signal.aborted) {
      const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(CHUNK_SIZE));
      position += bytesRead;
      if (bytesRead > 0) yield buffer.subarray(0, bytesRead);
      else if (!options.scanStream || replaced) return;
      else {
        await sleep(scanDelayOf(options), signal);
        if (!options.retry && !options.fileWatcher) continue;
        const now = await stat(path).catch(() => undefined);
        if (now?.ino === ino && now.size < position) return;
        // What was added to the old file is read first.
        replaced = now !== undefined && now.ino !== ino;
      }
    }
  } finally {
    await handle.close();
  }
}

export async function* httpChunks(
  { httpUrl = '', httpHeaders = '', readTimeout }: StreamOptions,
  signal: AbortSignal,
): AsyncIterable<Buffer> {
  const { Agent, request } = await import('undici');
  const pairs = [...httpHeaders.matchAll(/([^,=:]+)[=:]([^,]*)/g)];
  const dispatcher = new Agent({ bodyTimeout: readTimeout, headersTimeout: readTimeout });
  try {
    const { statusCode, body } = await request(httpUrl, {
      headers: pairs.flatMap(([, name = '', value = '']) => [name.trim(), value.trim()]),
      dispatcher,
      signal,
    });
    body.on('error', () => undefined);
    if (statusCode >= 300) throw new Error(`The server answered with status ${statusCode}.`);
    yield* body as AsyncIterable<Buffer>;
  } finally {
    await dispatcher.destroy();
  }
}
