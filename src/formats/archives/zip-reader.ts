import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { decode } from '../../core/charsets.js';
import type { FileBody } from '../../support/bodies/file-body.js';
import { type Content, corrupted, type EntrySink, safeEntryName, sizeOf } from './archive.js';
import type { Expansion } from './expansion.js';
import { chunksBetween, seekable } from './slices.js';

class FileReader extends yauzl.RandomAccessReader {
  constructor(private readonly file: FileBody) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(chunksBetween(this.file, start, end), { objectMode: false });
  }
}

function open(archive: Content): Promise<yauzl.ZipFile> {
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const source = seekable(archive);
  return new Promise((resolve, reject) => {
    const opened = (error: Error | null, zip: yauzl.ZipFile): void => {
      if (error) reject(error);
      else resolve(zip);
    };
    if (Buffer.isBuffer(source)) yauzl.fromBuffer(source, options, opened);
    else yauzl.fromRandomAccessReader(new FileReader(source), sizeOf(source), options, opened);
  });
}

function entriesOf(zip: yauzl.ZipFile, expansion: Expansion): Promise<yauzl.Entry[]> {
  const entries: yauzl.Entry[] = [];
  return new Promise((resolve, reject) => {
    zip.on('error', reject);
    zip.on('end', () => {
      resolve(entries);
    });
    zip.on('entry', (entry: yauzl.Entry) => {
      try {
        // The stated sizes give a quick refusal. An entry that outgrows its own fails while it is read.
        expansion.addEntry();
        expansion.addBytes(entry.uncompressedSize);
        entries.push(entry);
        zip.readEntry();
      } catch (error) {
        reject(corrupted('unzip', error));
      }
    });
    zip.readEntry();
  });
}

/** Many tools write UTF-8 without saying so, and Windows writes its DOS code page. */
function nameOf({ fileName }: yauzl.Entry): string {
  const bytes = fileName as unknown as Buffer;
  return safeEntryName(isUtf8(bytes) ? bytes.toString() : decode(bytes, 'cp437'));
}

export async function readZip(
  archive: Content,
  expansion: Expansion,
  sink: EntrySink,
): Promise<void> {
  try {
    const zip = await open(archive);
    const openEntry = promisify<yauzl.Entry, Readable>(zip.openReadStream.bind(zip));
    for (const entry of await entriesOf(zip, expansion)) {
      const name = nameOf(entry);
      if (entry.isEncrypted()) throw new Error(`${name} has a password`);
      const take = sink(name);
      let checksum = 0;
      for await (const chunk of (await openEntry(entry)) as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        take(chunk);
      }
      if (checksum !== entry.crc32) throw new Error(`the checksum of ${name} is wrong`);
    }
  } catch (error) {
    throw corrupted('unzip', error);
  }
}
