import { Exchange } from '../../core/exchange.js';
import type { ExpressionModel } from '../../core/model.js';
import type { Folder } from './folder.js';
import { textOf } from './moves.js';
import type { FileFacts } from './operations.js';

/** A done file, and how many files of this poll still need it. */
export interface DoneFile {
  readonly path: string;
  waiting: number;
}

/** A file that a scan came across. */
export interface FoundFile {
  readonly path: string;
  /** Below the endpoint's folder. */
  readonly name: string;
  /** For a link: the file that it leads to. */
  readonly realPath: string | undefined;
  /** Fetched only where a filter or the order needs them. */
  facts: FileFacts | undefined;
  /** What `readLock=changed` saw it come to rest at. */
  settled?: FileFacts;
  /** Its idempotent key, where one is in use. */
  key?: string;
  done?: DoneFile;
}

/** Gives a file to an expression before it is taken. Undefined if the file is gone. */
export type Preview = (file: FoundFile) => Promise<Exchange | undefined>;

export async function factsOf(folder: Folder, file: FoundFile): Promise<FileFacts | undefined> {
  return (file.facts ??= await folder.files.stat(file.realPath ?? file.path));
}

export function previewFor(model: ExpressionModel, folder: Folder, charset?: string): Preview {
  const readsBody = textOf(model).includes('body');
  return async (file) => {
    const facts = await factsOf(folder, file);
    if (!facts) return undefined;
    const exchange = new Exchange();
    folder.describe(exchange.headers, file.path, file.name, facts);
    if (readsBody && facts.kind === 'file')
      exchange.body = folder.files.peek?.(file.realPath ?? file.path, charset) ?? null;
    return exchange;
  };
}
