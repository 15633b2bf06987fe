import { randomUUID } from 'node:crypto';
import type { Exchange } from '../../core/exchange.js';
import type {
  Addition,
  CompletedGroup,
  Groups,
  GroupVersion,
  OpenGroup,
  Part,
  Selection,
} from '../store.js';
import type { GroupRow } from './backend.js';
import type { Codec } from './codec.js';
import { escaped, storedKey, unescaped } from './names.js';
import type { Session } from './session.js';

export class DurableGroups implements Groups {
  /** The completed groups that a caller has been given. */
  private readonly held = new Set<string>();

  constructor(
    private readonly session: Session,
    private readonly space: string,
    private readonly codec: Codec,
  ) {}

  hasRoom(): boolean {
    return true;
  }

  async read(key: string, known?: GroupVersion): Promise<OpenGroup | undefined> {
    for (let missed: string | undefined; ;) {
      const head = await this.session.call('head', { space: this.space, key: storedKey(key) });
      if (head.length === 0) return undefined;
      const [id, size] = head;
      const read = await this.partsAfter({ id, key, size }, known?.id === id ? known.size : 0);
      if (read) return { id, ...read };
      if (missed === id) throw new Error(`The stored messages of the group "${key}" are missing.`);
      missed = id;
    }
  }

  async add(
    key: string,
    { exchange, merged, expected, timeout, completion }: Addition,
  ): Promise<(GroupVersion & { completed: boolean }) | undefined> {
    const added = await this.session.call('add', {
      ...this.address({ id: randomUUID(), key }),
      label: escaped(key),
      value: this.codec.encode([merged, exchange]),
      merged,
      expect: expected === null ? '' : expected && `${expected.id}:${expected.size}`,
      timeout: timeout === undefined ? undefined : Math.ceil(timeout),
      closeAt: completion?.size,
      reason: completion?.reason,
    });
    if (added.length === 0) return undefined;
    const [id, size, completed] = added;
    if (completed) this.held.add(id);
    return { id, size, completed: completed === 1 };
  }

  async complete(which: Selection, reason: string): Promise<CompletedGroup[]> {
    const selection =
      typeof which === 'string' ? { which } : { which: 'key' as const, key: storedKey(which.key) };
    return this.hold(
      await this.session.call('complete', { space: this.space, reason, ...selection }),
    );
  }

  async recover(): Promise<CompletedGroup[]> {
    return this.hold(await this.session.call('recover', { space: this.space }));
  }

  async parts(group: CompletedGroup): Promise<readonly Part[]> {
    return (await this.partsAfter(group, 0))?.parts ?? [];
  }

  finish(group: CompletedGroup): Promise<void> {
    return this.letGo(group, () => this.session.call('finish', this.address(group)));
  }

  postpone(group: CompletedGroup, delay: number): Promise<void> {
    const fields = { ...this.address(group), delay: Math.ceil(delay) };
    return this.letGo(group, () => this.session.call('postpone', fields));
  }

  async count(): Promise<{ groups: number; messages: number }> {
    const [groups, messages] = await this.session.call('count', { space: this.space });
    return { groups, messages };
  }

  /** Undefined if the group was finished meanwhile. */
  private async partsAfter(
    group: GroupVersion & { key: string },
    after: number,
  ): Promise<{ size: number; parts: Part[] } | undefined> {
    const parts: Part[] = [];
    let size = after;
    while (size < group.size) {
      const fields = { ...this.address(group), after: size };
      const [last, ...values] = await this.session.call('parts', fields);
      if (last === undefined) return undefined;
      for (const value of values) {
        const [merged, exchange] = this.codec.decode(value) as [boolean, Exchange];
        parts.push({ merged, exchange });
      }
      size = last;
    }
    return { size, parts };
  }

  private hold(rows: readonly GroupRow[]): CompletedGroup[] {
    return rows
      .filter(([id]) => !this.held.has(id) && this.held.add(id))
      .map(([id, label, size, reason, failures]) => ({
        id,
        key: unescaped(label),
        size,
        reason,
        failures,
      }));
  }

  /** It stays held until the store knows, or `recover` would bring it back. */
  private async letGo({ id }: CompletedGroup, tell: () => Promise<unknown>): Promise<void> {
    const chore = async (): Promise<void> => {
      await tell();
      this.held.delete(id);
    };
    await chore().catch(() => {
      this.session.later(chore);
    });
  }

  private address({
    id,
    key,
  }: {
    id: string;
    key: string;
  }): Record<'space' | 'key' | 'id', string> {
    return { space: this.space, key: storedKey(key), id };
  }
}
