import { isKnownCharset } from '../../core/charsets.js';
import type { EndpointContext } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import type { Folder } from './folder.js';
import { type FoundFile, previewFor } from './found-file.js';
import { type Ledger, MemoryLedger } from './ledger.js';
import { rememberedFiles } from './limits.js';
import { Markers } from './markers.js';
import { compileMove, type Move } from './moves.js';
import type { FileOptions } from './options.js';
import { usesMarkers } from './read-locks.js';
import { Retries } from './retries.js';

/** What finding files and taking them share. */
export interface Reading {
  readonly options: FileOptions;
  readonly folder: Folder;
  readonly endpoint: EndpointContext;
  readonly preMove: Move | undefined;
  readonly move: Move | undefined;
  readonly moveFailed: Move | undefined;
  readonly markers: Markers | undefined;
  readonly idempotency: Idempotency | undefined;
  /** The paths that this process is working on. */
  readonly inProgress: Set<string>;
  readonly retries: Retries;
}

export interface Idempotency {
  readonly ledger: Ledger;
  /** Undefined if the file is gone. */
  readonly keyOf: (file: FoundFile) => Promise<string | undefined>;
  readonly remembers: (succeeded: boolean) => boolean;
}

export function checkCharset({ charset }: FileOptions): void {
  if (charset === undefined || isKnownCharset(charset)) return;
  throw new LoadError('invalid-value', `"${charset}" is not a character set.`, {
    option: 'charset',
  });
}

export function compileReading(
  options: FileOptions,
  folder: Folder,
  endpoint: EndpointContext,
): Reading {
  checkCharset(options);
  if (options.delete && options.move)
    throw new LoadError('invalid-value', 'Set either delete or move.', { option: 'move' });
  if (options.useList === false && !options.fileName)
    throw new LoadError('missing-option', 'useList=false needs fileName.', { option: 'useList' });
  const moveBy = (option: Parameters<typeof compileMove>[0] | undefined): Move | undefined =>
    option === undefined ? undefined : compileMove(option, folder, endpoint);
  const capacity = endpoint.setting(rememberedFiles);
  const { inProgress, retries, ledger } = endpoint.shared(`files ${endpoint.uri}`, () => ({
    inProgress: new Set<string>(),
    retries: new Retries(),
    ledger: new MemoryLedger(capacity),
  }));
  return {
    options,
    folder,
    endpoint,
    preMove: moveBy(options.preMove),
    move: options.delete || options.noop ? undefined : moveBy(options.move ?? '.camel'),
    moveFailed: moveBy(options.moveFailed),
    markers: usesMarkers(options, folder) ? new Markers(folder.files) : undefined,
    idempotency: compileIdempotency(options, folder, endpoint, ledger),
    inProgress,
    retries,
  };
}

function compileIdempotency(
  options: FileOptions,
  folder: Folder,
  endpoint: EndpointContext,
  ledger: Ledger,
): Idempotency | undefined {
  const { idempotentKey, readLock, readLockRemoveOnCommit, readLockRemoveOnRollback } = options;
  const isLock = readLock.startsWith('idempotent');
  if (!isLock && !(options.idempotent ?? options.noop)) return undefined;
  const remembers = (succeeded: boolean): boolean => {
    if (!isLock) return succeeded;
    return succeeded ? options.noop || !readLockRemoveOnCommit : !readLockRemoveOnRollback;
  };
  if (!idempotentKey)
    return { ledger, remembers, keyOf: ({ path }) => Promise.resolve(folder.addressOf(path)) };
  const evaluate = endpoint.text(idempotentKey);
  const preview = previewFor(idempotentKey, folder, options.charset);
  return {
    ledger,
    remembers,
    async keyOf(file) {
      const exchange = await preview(file);
      return exchange && ((await evaluate(exchange)) ?? '');
    },
  };
}
