import type { Awaitable } from '../core/awaitable.js';
import type { PluginKind, DefinitionKinds, PluginTable, Vocabulary } from '../core/plugins.js';

interface Slot {
  readonly load: () => Awaitable<unknown>;
  definition?: unknown;
}

const KINDS = [
  'steps',
  'components',
  'languages',
  'formats',
  'elements',
  'beanTypes',
  'functions',
] as const;

/** The names of all tables. A later table's name replaces an earlier one's. */
export class Registry implements Vocabulary {
  readonly features: NonNullable<PluginTable['features']>;
  private readonly slots = new Map<PluginKind, Map<string, Slot>>();

  constructor(tables: readonly PluginTable[]) {
    this.features = tables.flatMap((table) => table.features ?? []);
    for (const table of tables) this.add(table);
  }

  /** A plugin file adds its names at each load, so that a saved change counts. */
  add(table: PluginTable): void {
    for (const kind of KINDS) {
      const slots = this.slots.get(kind) ?? new Map<string, Slot>();
      for (const [name, load] of Object.entries<Slot['load']>(table[kind] ?? {}))
        slots.set(name, { load });
      this.slots.set(kind, slots);
    }
  }

  names(kind: PluginKind): string[] {
    return [...(this.slots.get(kind)?.keys() ?? [])];
  }

  has(kind: PluginKind, name: string): boolean {
    return this.slots.get(kind)?.has(name) ?? false;
  }

  async load<Kind extends PluginKind>(
    kind: Kind,
    name: string,
  ): Promise<DefinitionKinds[Kind] | undefined> {
    const slot = this.slots.get(kind)?.get(name);
    if (slot) slot.definition ??= await slot.load();
    return this.loaded(kind, name);
  }

  loaded<Kind extends PluginKind>(kind: Kind, name: string): DefinitionKinds[Kind] | undefined {
    return this.slots.get(kind)?.get(name)?.definition as DefinitionKinds[Kind] | undefined;
  }
}
