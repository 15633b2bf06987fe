import type { Context } from '../core/context.js';
import { MemoryStore } from './memory.js';
import { mostEntries, mostHeld, stateLocation } from './settings.js';
import type { StateStore } from './store.js';

export type { Keys, StateStore } from './store.js';

/** The store that `--state` chose. Ask while compiling; use it once routes run. */
export function stateStoreOf(context: Context): Promise<StateStore> {
  return storeAt(context.setting(stateLocation), context);
}

export async function storeAt(location: string, context: Context): Promise<StateStore> {
  if (location === 'memory') return memoryStoreOf(context);
  return (await import('./durable/open.js')).durableStoreAt(location, context);
}

export function memoryStoreOf(context: Context): StateStore {
  const limits = { entries: context.setting(mostEntries), messages: context.setting(mostHeld) };
  return context.shared<StateStore>('state:memory', () => new MemoryStore(limits));
}
