import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { constants, crc32, inflateRawSync } from 'node:zlib';
import yauzl from 'yauzl';
import { decode } from '../../core/charsets.js';
import type { FileBody } from '../../support/bodies/file-body.js';
import { type Content, corrupted, type EntrySink, safeEntryName, sizeOf } from './archive.js';
import type { Expansion } from './expansion.js';
import { bytesBetween, chunksBetween, seekable } from './slices.js';

const [STORED, DEFLATED] = [0, 8];
const SMALL_ENTRY = 64 * 1024;

class FileReader extends yauzl.RandomAccessReader {
  constructor(private readonly file: FileBody) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(chunksBetween(this.file, start, end), { objectMode: false });
  }

  // yauzl's own would build a pair of streams for each header.
  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null) => void,
  ): void {
    let failure: Error | null = null;
    try {
      if (position + length > this.file.size) throw new Error('unexpected end of the file');
      this.file.read(position, length).copy(buffer, offset);
    } catch (error) {
      failure = error as Error;
    }
    setImmediate(done, failure);
  }
}

function open(source: Buffer | FileBody): Promise<yauzl.ZipFile> {
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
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

const isSmall = ({ compressionMethod, compressedSize, uncompressedSize }: yauzl.Entry): boolean =>
  (compressionMethod === STORED || compressionMethod === DEFLATED) &&
  Math.max(compressedSize, uncompressedSize) <= SMALL_ENTRY;

/** In one piece, since setting up streams would cost far more than the reading. */
async function smallContent(
  zip: yauzl.ZipFile,
  source: Buffer | FileBody,
  entry: yauzl.Entry,
): Promise<Buffer> {
  const start = await new Promise<number>((resolve, reject) => {
    zip.readLocalFileHeader(entry, { minimal: true }, (error, header) => {
      if (error) reject(error);
      else resolve(header.fileDataStart);
    });
  });
  const size = entry.uncompressedSize;
  const packed = bytesBetween(source, start, start + entry.compressedSize);
  const isStored = entry.compressionMethod === STORED || packed.length === 0;
  const chunkSize = Math.max(size + 1, constants.Z_MIN_CHUNK);
  const fault = (amount: string): Error =>
    new Error(`${nameOf(entry)} has too ${amount} bytes: it states ${size}`);
  let bytes: Buffer;
  try {
    bytes = isStored ? packed : inflateRawSync(packed, { chunkSize, maxOutputLength: size + 1 });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE' ? fault('many') : error;
  }
  if (bytes.length !== size) throw fault(bytes.length > size ? 'many' : 'few');
  return bytes;
}

export async function readZip(
  archive: Content,
  expansion: Expansion,
  sink: EntrySink,
): Promise<void> {
  try {
    const source = seekable(archive);
    const zip = await open(source);
    const openEntry = promisify<yauzl.Entry, Readable>(zip.openReadStream.bind(zip));
    for (const entry of await entriesOf(zip, expansion)) {
      const name = nameOf(entry);
      if (entry.isEncrypted()) throw new Error(`${name} has a password`);
      const take = sink(name);
      let checksum = 0;
      const chunks = isSmall(entry)
        ? [await smallContent(zip, source, entry)]
        : ((await openEntry(entry)) as AsyncIterable<Buffer>);
      for await (const chunk of chunks) {
        checksum = crc32(chunk, checksum);
        take(chunk);
      }
      if (checksum !== entry.crc32) throw new Error(`the checksum of ${name} is wrong`);
    }
  } catch (error) {
    throw corrupted('unzip', error);
  }
}
