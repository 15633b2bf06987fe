import type { Exchange } from '../core/exchange.js';
import { GROUPED } from '../support/aggregation/strategy.js';
import type {
  Addition,
  CompletedGroup,
  Groups,
  GroupVersion,
  OpenGroup,
  Part,
  Selection,
} from './store.js';

interface Group {
  readonly id: string;
  readonly key: string;
  parts: Part[];
  size: number;
  /** About how many messages' worth of memory it takes. */
  weight: number;
  /** When it times out, or once completed when it may be recovered. */
  due: number;
  reason: string;
  failures: number;
}

export class MemoryGroups implements Groups {
  private readonly open = new Map<string, Group>();
  private readonly completed = new Map<string, Group>();
  private lastId = 0;
  private weight = 0;

  constructor(private readonly capacity: number) {}

  /** Open groups get more, since only their own messages can complete them and so make room. */
  hasRoom(key: string): boolean {
    return this.weight < this.capacity || (this.weight < 2 * this.capacity && this.open.has(key));
  }

  read(key: string, known?: GroupVersion): OpenGroup | undefined {
    const group = this.open.get(key);
    if (!group) return undefined;
    const { id, size, parts } = group;
    const unseen = known?.id === id ? size - known.size : size;
    return { id, size, parts: parts.slice(Math.max(0, parts.length - unseen)) };
  }

  add(key: string, addition: Addition): (GroupVersion & { completed: boolean }) | undefined {
    const { exchange, merged, expected, timeout, completion } = addition;
    let group = this.open.get(key);
    if (expected !== undefined && (expected?.id !== group?.id || expected?.size !== group?.size))
      return undefined;
    if (!group) {
      const id = String(++this.lastId);
      group = { id, key, parts: [], size: 0, weight: 0, due: Infinity, reason: '', failures: 0 };
      this.open.set(key, group);
    }
    if (merged) group.parts = [{ exchange, merged }];
    else group.parts.push({ exchange, merged });
    group.size++;
    const weight = merged && !isGrowing(exchange) ? 1 : group.size;
    this.weight += weight - group.weight;
    group.weight = weight;
    if (timeout !== undefined) group.due = Date.now() + timeout;
    const completed = completion !== undefined && group.size >= completion.size;
    if (completed) this.close(group, completion.reason);
    return { id: group.id, size: group.size, completed };
  }

  complete(which: Selection, reason: string): CompletedGroup[] {
    return this.select(which).map((group) => this.close(group, reason));
  }

  recover(): CompletedGroup[] {
    return dueAmong(this.completed).map((group) => this.hold(group));
  }

  parts({ id }: CompletedGroup): readonly Part[] {
    return this.completed.get(id)?.parts ?? [];
  }

  finish({ id }: CompletedGroup): void {
    this.completed.delete(id);
  }

  postpone({ id }: CompletedGroup, delay: number): void {
    const group = this.completed.get(id);
    if (!group) return;
    group.due = Date.now() + delay;
    group.failures++;
  }

  count(): { groups: number; messages: number } {
    let messages = 0;
    for (const { size } of this.open.values()) messages += size;
    return { groups: this.open.size, messages };
  }

  private select(which: Selection): Group[] {
    if (which === 'all') return [...this.open.values()];
    if (which === 'due') return dueAmong(this.open);
    const group = this.open.get(which.key);
    return group ? [group] : [];
  }

  private close(group: Group, reason: string): CompletedGroup {
    this.open.delete(group.key);
    this.weight -= group.weight;
    this.completed.set(group.id, group);
    group.reason = reason;
    return this.hold(group);
  }

  private hold(group: Group): CompletedGroup {
    group.due = Infinity;
    const { id, key, size, reason, failures } = group;
    return { id, key, size, reason, failures };
  }
}

/** A sum, or the latest message, takes no more memory as its group grows. */
const isGrowing = ({ properties, body }: Exchange): boolean =>
  properties.has(GROUPED) || Array.isArray(body);

function dueAmong(groups: ReadonlyMap<string, Group>): Group[] {
  const now = Date.now();
  return [...groups.values()].filter(({ due }) => due <= now).sort((a, b) => a.due - b.due);
}
