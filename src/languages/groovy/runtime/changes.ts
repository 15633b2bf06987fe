import type { JavaMap } from '../../../core/java/maps.js';
import type { GString } from './values.js';

/** A collection that shows the contents of another. */
export interface Follower {
  /** Its source has changed: at this key or index, or with undefined anywhere. */
  sourceChanged(key: unknown): void;
  catchUp(): void;
}

/** Where a run has stored values, and what must follow when it does. */
export class Changes {
  /** From the first GString or view on, any collection may hold one, and so each change is noted. */
  mustSearch = false;
  /** One object for each text, so that a Set finds it. */
  readonly interned = new Map<string, GString>();
  readonly entries: (readonly [map: JavaMap, key: unknown])[] = [];
  /** Each with the first index that has changed. */
  readonly lists = new Map<unknown[], number>();
  /** Each with the members that were added to it. */
  readonly sets = new Map<Set<unknown>, unknown[]>();
  hasSetBody = false;
  /** What went to a variable outside the exchange. */
  readonly shared: unknown[] = [];
  /** The input streams that it has read. */
  streams: Set<object> | undefined = undefined;
  /** By source, and by the method that made them. */
  readonly followers = new Map<object, Map<string, Follower>>();

  noteEntry(map: JavaMap, key: unknown, mustExport: boolean): void {
    if (this.mustSearch || mustExport) this.entries.push([map, key]);
    this.tell(map, key);
  }

  noteItems(items: unknown[] | Set<unknown>, from: number): void {
    if (this.mustSearch && Array.isArray(items))
      this.lists.set(items, Math.min(from, this.lists.get(items) ?? from));
    this.tell(items, undefined);
  }

  noteMember(set: Set<unknown>, member: unknown): void {
    if (!this.mustSearch) return;
    const added = this.sets.get(set);
    if (added) added.push(member);
    else this.sets.set(set, [member]);
  }

  tell(source: object, key: unknown): void {
    for (const follower of this.followers.get(source)?.values() ?? []) follower.sourceChanged(key);
  }
}
