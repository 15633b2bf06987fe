import { pipeline } from 'node:stream/promises';
import { crc32, createDeflateRaw } from 'node:zlib';
import { Zip, type ZipInputFile } from 'fflate';
import { JavaException } from '../../core/java/exceptions.js';
import { chunksIn, type Entry, sizeOf } from './archive.js';
import { archiveDefinitions } from './definitions.js';
import { readZip } from './zip-reader.js';

const DEFLATED = 8;
// Past these an archive needs the ZIP64 extension, which fflate does not write.
const MOST_BYTES = 0xff00_0000;
const MOST_ENTRIES = 0xfffe;

async function writeZip(entries: readonly Entry[], output: (chunk: Buffer) => void): Promise<void> {
  const total = entries.reduce((sum, { content }) => sum + sizeOf(content), 0);
  if (total > MOST_BYTES || entries.length > MOST_ENTRIES)
    throw new JavaException(
      'java.io.IOException',
      `A zip file can be written with up to 4 GB in ${MOST_ENTRIES} entries. Use tarFile and gzipDeflater for more.`,
    );
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    output(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length));
  });
  for (const { name, content } of entries) {
    // fflate frames the entry, and the faster zlib compresses it.
    const file: ZipInputFile = {
      filename: name,
      compression: DEFLATED,
      size: sizeOf(content),
      crc: 0,
    };
    zip.add(file);
    function* summed(): Generator<Buffer> {
      for (const chunk of chunksIn(content)) {
        if (chunk.length > 0) file.crc = crc32(chunk, file.crc);
        yield chunk;
      }
    }
    await pipeline(
      summed,
      createDeflateRaw(),
      async (deflated: AsyncIterable<Buffer<ArrayBuffer>>) => {
        for await (const chunk of deflated) file.ondata?.(null, chunk, false);
      },
    );
    file.ondata?.(null, new Uint8Array(), true);
  }
  zip.end();
}

export const zip = archiveDefinitions({
  title: 'Zip',
  extension: 'zip',
  entryHeader: 'zipFileName',
  codec: () => Promise.resolve({ read: readZip, write: writeZip }),
});
