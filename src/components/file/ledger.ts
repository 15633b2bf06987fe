import { createHash } from 'node:crypto';
import type { Awaitable } from '../../core/awaitable.js';
import type { EndpointContext } from '../../core/context.js';
import { type Keys, stateStoreOf } from '../../state/index.js';
import { MemoryKeys } from '../../state/memory.js';
import { repositoryKeys } from '../../state/repositories/idempotent-repository.js';
import { lastingRouteName } from '../../state/route-name.js';
import type { Folder } from './folder.js';
import { type FoundFile, previewFor } from './found-file.js';
import { rememberedFiles } from './limits.js';
import { ConnectionFailure } from './operations.js';
import type { FileOptions } from './options.js';

/** Undefined for a file that was not dealt with, and so stays new. */
export type Outcome = 'succeeded' | 'failed' | undefined;

export type EndClaim = (outcome: Outcome) => Promise<void>;

/** Which files are consumed, and which are being worked on. A claim whose process dies lapses. */
export interface Ledger {
  /** Notes the file's key on it, for `claim`. */
  isNew(file: FoundFile): Promise<boolean>;
  /** Undefined if the file is consumed or claimed. */
  claim(file: FoundFile): Promise<EndClaim | undefined>;
}

/** While the store is away no file can be taken, so that is not one file's failure. */
async function fromStore<T>(ask: () => Awaitable<T>): Promise<T> {
  try {
    return await ask();
  } catch (error) {
    throw new ConnectionFailure((error as Error).message, error);
  }
}

/** Undefined where nothing is remembered, and no other process needs to be kept off. */
export async function compileLedger(
  options: FileOptions,
  folder: Folder,
  endpoint: EndpointContext,
): Promise<Ledger | undefined> {
  const isLock = options.readLock.startsWith('idempotent');
  const isIdempotent = isLock || (options.idempotent ?? options.noop);
  if (options.idempotentRepository !== undefined && !isIdempotent) {
    const message =
      'idempotentRepository is used only with idempotent, noop or an idempotent readLock.';
    endpoint.warn('suspicious', message, { option: 'idempotentRepository' });
  }
  const named = async (
    option: 'idempotentRepository' | 'inProgressRepository',
  ): Promise<Keys | undefined> =>
    options[option] === undefined
      ? undefined
      : repositoryKeys(options[option], endpoint, { option });
  const own = await keysOf(options, folder, endpoint, isIdempotent);
  const consumed = own.consumed && ((await named('idempotentRepository')) ?? own.consumed);
  const inProgress = (await named('inProgressRepository')) ?? own.inProgress;
  if (!consumed && !inProgress) return undefined;
  const keyOf = compileKey(options, folder, endpoint);

  function remembers(outcome: Outcome): boolean {
    if (outcome === 'succeeded') return !isLock || options.noop || !options.readLockRemoveOnCommit;
    return outcome === 'failed' && isLock && !options.readLockRemoveOnRollback;
  }

  return {
    async isNew(file) {
      if (!consumed) return true;
      const key = (file.key = await keyOf(file));
      return key !== undefined && !(await fromStore(() => consumed.isConfirmed(key)));
    },
    claim: ({ path, key = '' }) =>
      fromStore(async () => {
        const address = folder.addressOf(path);
        if (inProgress && (await inProgress.claim(address)) !== 'claimed') return undefined;
        let isClaimed = false;
        try {
          if (isLock || options.idempotentEager)
            isClaimed = !consumed || (await consumed.claim(key)) === 'claimed';
          else isClaimed = !(await consumed?.isConfirmed(key));
        } finally {
          if (!isClaimed) await inProgress?.release(address);
        }
        if (!isClaimed) return undefined;
        return async (outcome) => {
          try {
            await (remembers(outcome) ? consumed?.confirm(key) : consumed?.release(key));
          } finally {
            await inProgress?.release(address);
          }
        };
      }),
  };
}

async function keysOf(
  options: FileOptions,
  folder: Folder,
  endpoint: EndpointContext,
  isIdempotent: boolean,
): Promise<{ consumed: Keys | undefined; inProgress: Keys | undefined }> {
  const store = await stateStoreOf(endpoint);
  if (store.shared) {
    // Not by the URI: a change of the delay or a password must not make every file new.
    const name = `${lastingRouteName(endpoint)} ${folder.label}`;
    const consumed = isIdempotent ? store.keys(`files ${name}`) : undefined;
    return { consumed, inProgress: store.keys(`files in progress ${name}`) };
  }
  if (!isIdempotent) return { consumed: undefined, inProgress: undefined };
  const capacity = endpoint.setting(rememberedFiles);
  const name = `consumed files ${createHash('sha256').update(endpoint.uri).digest('hex')}`;
  const { consumed } = endpoint.shared(name, () => ({ consumed: new MemoryKeys(capacity) }));
  return { consumed, inProgress: undefined };
}

/** The key is undefined if the file is gone. */
function compileKey(
  { idempotentKey, charset }: FileOptions,
  folder: Folder,
  endpoint: EndpointContext,
): (file: FoundFile) => Awaitable<string | undefined> {
  if (!idempotentKey) return ({ path }) => folder.addressOf(path);
  const evaluate = endpoint.text(idempotentKey);
  const preview = previewFor(idempotentKey, folder, charset);
  return async (file) => {
    const exchange = await preview(file);
    return exchange && ((await evaluate(exchange)) ?? '');
  };
}
