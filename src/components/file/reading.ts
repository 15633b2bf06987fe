import { isKnownCharset } from '../../core/charsets.js';
import type { EndpointContext } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import type { Folder } from './folder.js';
import { compileLedger, type Ledger } from './ledger.js';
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
  readonly ledger: Ledger | undefined;
  /** The paths that this process is working on. */
  readonly inProgress: Set<string>;
  readonly retries: Retries;
}

export function checkCharset({ charset }: FileOptions): void {
  if (charset === undefined || isKnownCharset(charset)) return;
  throw new LoadError('invalid-value', `"${charset}" is not a character set.`, {
    option: 'charset',
  });
}

export async function compileReading(
  options: FileOptions,
  folder: Folder,
  endpoint: EndpointContext,
): Promise<Reading> {
  checkCharset(options);
  if (options.delete && options.move)
    throw new LoadError('invalid-value', 'Set either delete or move.', { option: 'move' });
  if (options.useList === false && !options.fileName)
    throw new LoadError('missing-option', 'useList=false needs fileName.', { option: 'useList' });
  const moveBy = (option: Parameters<typeof compileMove>[0] | undefined): Move | undefined =>
    option === undefined ? undefined : compileMove(option, folder, endpoint);
  const { inProgress, retries } = endpoint.shared(`files ${endpoint.uri}`, () => ({
    inProgress: new Set<string>(),
    retries: new Retries(),
  }));
  return {
    options,
    folder,
    endpoint,
    preMove: moveBy(options.preMove),
    move: options.delete || options.noop ? undefined : moveBy(options.move ?? '.camel'),
    moveFailed: moveBy(options.moveFailed),
    markers: usesMarkers(options, folder) ? new Markers(folder.files) : undefined,
    ledger: await compileLedger(options, folder, endpoint),
    inProgress,
    retries,
  };
}
