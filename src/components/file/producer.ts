import { posix } from 'node:path';
import type { EndpointContext } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import type { Processor } from '../../core/processor.js';
import { chunksOf } from '../../support/bodies/chunks.js';
import { compileChecksum, compileContent } from './content.js';
import { doneFiles } from './done-files.js';
import { below, child, type Folder, nameOnlyOf, tidyPath } from './folder.js';
import { FileFailure } from './operations.js';
import type { FileOptions } from './options.js';
import { checkCharset } from './reading.js';
import { Writer } from './writer.js';

const NEEDS_TIDYING = /[/\\]|^\.\.?$/;

/** Writes to one file take turns, across all routes, so that appends keep their order and stay whole. */
class Turns {
  private readonly last = new Map<string, Promise<void>>();

  async take(key: string, work: () => Promise<void>): Promise<void> {
    const earlier = this.last.get(key);
    const turn = earlier ? earlier.then(work, work) : work();
    this.last.set(key, turn);
    try {
      await turn;
    } finally {
      if (this.last.get(key) === turn) this.last.delete(key);
    }
  }
}

export function fileProducer(
  options: FileOptions,
  folder: Folder,
  endpoint: EndpointContext,
): Processor {
  checkCharset(options);
  const { checksumFileAlgorithm: algorithm } = options;
  const fileName = options.fileName && endpoint.text(options.fileName);
  const contentOf = compileContent(options);
  const checksumOf = algorithm === undefined ? undefined : compileChecksum(algorithm);
  const done = doneFiles(options.doneFileName);
  const writer = new Writer(options, folder, endpoint);
  const { turns } = endpoint.shared('file writes', () => ({ turns: new Turns() }));

  function pathFor(name: string): string {
    if (name.includes('\0')) throw new FileFailure('A file name cannot hold a NUL character.');
    if (!NEEDS_TIDYING.test(name)) return child(folder.root, name);
    const relative = options.flatten ? nameOnlyOf(name.replaceAll('\\', '/')) : name;
    const path = tidyPath(`${folder.root}/${relative}`);
    if (folder.place.jailed && below(folder.root, path) === undefined) folder.refuse(name);
    return path;
  }

  async function checksum(path: string, chunks: Iterable<Buffer>): Promise<string | undefined> {
    const whole = options.fileExist === 'Append' ? await folder.files.read(path) : undefined;
    try {
      return checksumOf?.(whole ? chunksOf(whole.body) : chunks);
    } finally {
      whole?.release();
    }
  }

  async function store(exchange: Exchange, path: string): Promise<void> {
    if ((exchange.body ?? null) === null && !options.allowNullBody)
      throw new FileFailure(`Cannot write null body to file: ${folder.shown(path)}`);
    const chunks = contentOf(exchange);
    if (!(await writer.write(exchange, path, chunks))) return;
    const sum = checksumOf && (await checksum(path, chunks));
    if (sum !== undefined) {
      exchange.headers.set('CamelFileChecksum', sum);
      const sumPath = `${path}.${algorithm?.replace('/', '_')}`;
      if (options.checksumWriteFile) await writer.writeCompanion(exchange, sumPath, sum);
    }
    if (done) {
      const donePath = tidyPath(child(posix.dirname(path), done.nameFor(nameOnlyOf(path))));
      if (endpoint.dynamic && below(folder.root, donePath) === undefined) folder.refuse(donePath);
      await writer.writeCompanion(exchange, donePath, '');
    }
    exchange.headers.setByKey('camelfilenameproduced', 'CamelFileNameProduced', folder.shown(path));
  }

  async function write(exchange: Exchange): Promise<void> {
    const name = fileName
      ? await fileName(exchange)
      : toText(exchange.headers.getByKey('camelfilename'), exchange);
    const path = pathFor(name || exchange.id);
    await turns.take(folder.addressOf(path), () => store(exchange, path));
  }

  /** CamelOverruleFileName stands in for CamelFileName, for this one write. */
  async function writeOverruled(exchange: Exchange, overrule: unknown): Promise<void> {
    const { headers } = exchange;
    const usual = headers.get('CamelFileName');
    headers.set('CamelFileName', overrule);
    try {
      await write(exchange);
    } finally {
      headers.delete('CamelOverruleFileName');
      if (usual === undefined) headers.delete('CamelFileName');
      else headers.set('CamelFileName', usual);
    }
  }

  return (exchange) => {
    const overrule = exchange.headers.getByKey('cameloverrulefilename') ?? null;
    return overrule === null ? write(exchange) : writeOverruled(exchange, overrule);
  };
}
