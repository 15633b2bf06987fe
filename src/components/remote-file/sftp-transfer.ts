import type { Spool } from '../../support/bodies/spool.js';
import type { SftpSession } from './sftp-session.js';

// The largest block that every server must take. Many are under way at once, to hide the latency.
const BLOCK_SIZE = 32 * 1024;
const WINDOW = 64;

async function readBlock(
  session: SftpSession,
  handle: Buffer,
  position: number,
  length: number,
): Promise<Buffer> {
  const block = Buffer.allocUnsafe(length);
  for (let filled = 0; filled < length;) {
    const count = await session.request<number>((sftp, done) =>
      sftp.read(handle, block, filled, length - filled, position + filled, done),
    );
    if (!count) throw new Error('it was cut short while it was read');
    filled += count;
  }
  return block;
}

/** Runs tasks with several under way, and hands on their results in order. */
async function pipelined<T>(tasks: Iterable<Promise<T>>, take: (result: T) => void): Promise<void> {
  const window: Promise<T>[] = [];
  try {
    for (const task of tasks) {
      // A failure is met when its turn comes.
      task.catch(Boolean);
      if (window.push(task) >= WINDOW) take(await (window.shift() as Promise<T>));
    }
    for (const task of window) take(await task);
  } finally {
    await Promise.allSettled(window);
  }
}

export function download(
  session: SftpSession,
  handle: Buffer,
  size: number,
  into: Spool,
): Promise<void> {
  function* reads(): Iterable<Promise<Buffer>> {
    for (let position = 0; position < size; position += BLOCK_SIZE)
      yield readBlock(session, handle, position, Math.min(BLOCK_SIZE, size - position));
  }
  return pipelined(reads(), (block) => into.write(block));
}

export function upload(
  session: SftpSession,
  handle: Buffer,
  chunks: Iterable<Buffer>,
  start: number,
): Promise<void> {
  function* writes(): Iterable<Promise<void>> {
    let position = start;
    for (const chunk of chunks) {
      for (let offset = 0; offset < chunk.length; offset += BLOCK_SIZE) {
        const length = Math.min(BLOCK_SIZE, chunk.length - offset);
        yield session.request((sftp, done) =>
          sftp.write(handle, chunk, offset, length, position + offset, done),
        );
      }
      position += chunk.length;
    }
  }
  return pipelined(writes(), () => undefined);
}
