import type * as Kafka from '@platformatic/kafka';
import type * as Zstd from 'fzstd';
import type { Context } from '../../core/context.js';

const XERIAL_MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1');
const XERIAL_HEADER = 16;

interface Codec {
  decompressSync: (data: Buffer) => Buffer;
  available?: boolean;
}

const mended = new WeakSet<object>();

/**
 * Lets the client read what Java's producers write: Snappy in Xerial's frames, which it takes for
 * a bare block, and zstd, which Node has only from version 22.
 */
export async function mendCodecs(library: typeof Kafka, context: Context): Promise<void> {
  const fallback = await context.package<typeof Zstd>('fzstd');
  if (mended.has(library)) return;
  mended.add(library);
  const { snappy, zstd } = library.compressionsAlgorithms as Record<'snappy' | 'zstd', Codec>;
  const readBlock = snappy.decompressSync;
  snappy.decompressSync = (bytes) => {
    if (!bytes.subarray(0, XERIAL_MAGIC.length).equals(XERIAL_MAGIC)) return readBlock(bytes);
    const blocks: Buffer[] = [];
    for (let start = XERIAL_HEADER + 4; start <= bytes.length;) {
      const end = start + bytes.readUInt32BE(start - 4);
      blocks.push(readBlock(bytes.subarray(start, end)));
      start = end + 4;
    }
    return Buffer.concat(blocks);
  };
  if (!zstd.available) zstd.decompressSync = (data) => Buffer.from(fallback.decompress(data));
}
