import type { Context } from '../core/context.js';
import { LoadError } from '../core/problems.js';
import { MemoryStore } from './memory.js';
import { mostEntries, stateLocation } from './settings.js';
import type { StateStore } from './store.js';

export type { Cache, ClaimResult, Keys, Lease, StateStore } from './store.js';

/** The store that `--state` chose. Ask while compiling; use it once routes run. */
export function stateStoreOf(context: Context): Promise<StateStore> {
  const location = context.setting(stateLocation);
  if (location !== 'memory') throw new LoadError('invalid-value', 'Not a state store.');
  return Promise.resolve(memoryStoreOf(context));
}

export function memoryStoreOf(context: Context): StateStore {
  return context.shared<StateStore>(
    'state:memory',
    () => new MemoryStore(context.setting(mostEntries)),
  );
}
