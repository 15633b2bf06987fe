import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type * as TarStream from 'tar-stream';
import {
  type ArchiveCodec,
  chunksIn,
  corrupted,
  isFolder,
  safeEntryName,
  sizeOf,
} from './archive.js';
import { archiveDefinitions } from './definitions.js';

/** tar-stream's streams are not Node's own, but work as they do. */
const writable = (stream: unknown): NodeJS.WritableStream => stream as NodeJS.WritableStream;
const bytesOf = (stream: unknown): AsyncIterable<Buffer> => stream as AsyncIterable<Buffer>;

function codecOver(library: typeof TarStream): ArchiveCodec {
  return {
    async read(archive, expansion, sink) {
      const extract = library.extract();
      const source = Readable.from(chunksIn(archive));
      source.on('error', (error) => {
        extract.destroy(error);
      });
      source.pipe(writable(extract));
      try {
        for await (const entry of extract) {
          const { type, name, size } = entry.header;
          expansion.addEntry();
          expansion.addBytes(size);
          const isFile = type === 'file' || type === 'contiguous-file';
          // A link or a device has no content, and could point anywhere.
          const isTaken = isFile || (type === 'directory' && name !== './');
          const take = isTaken
            ? sink(safeEntryName(isFile || isFolder(name) ? name : `${name}/`))
            : undefined;
          for await (const chunk of bytesOf(entry)) take?.(chunk);
        }
      } catch (error) {
        throw corrupted('untar', error);
      } finally {
        source.destroy();
      }
    },
    async write(entries, output) {
      const pack = library.pack();
      async function fill(): Promise<void> {
        for (const { name, content } of entries) {
          if (isFolder(name)) pack.entry({ name, type: 'directory' }, '');
          else
            await pipeline(
              chunksIn(content),
              writable(pack.entry({ name, size: sizeOf(content) })),
            );
        }
        pack.finalize();
      }
      async function drain(): Promise<void> {
        for await (const chunk of bytesOf(pack)) output(chunk);
      }
      await Promise.all([fill(), drain()]);
    },
  };
}

export const tar = archiveDefinitions({
  title: 'Tar',
  extension: 'tar',
  entryHeader: 'CamelTarFileEntryName',
  codec: async (context) =>
    codecOver((await context.package<{ default: typeof TarStream }>('tar-stream')).default),
});
