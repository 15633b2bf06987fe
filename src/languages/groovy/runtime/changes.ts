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
  /** From the first GString on, any collection may hold one, and so each change is noted. */
  hasGStrings = false;
  /** One object for each text, so that a Set finds it. */
  readonly interned = new Map<string, GString>();
  readonly entries: (readonly [map: JavaMap, key: unknown])[] = [];
  /** Each with the first index that has changed. */
  readonly collections = new Map<unknown[] | Set<unknown>, number>();
  hasSetBody = false;
  /** What went to a variable outside the exchange. */
  readonly shared: unknown[] = [];
  /** By source, and by the method that made them. */
  readonly followers = new Map<object, Map<string, Follower>>();

  noteEntry(map: JavaMap, key: unknown, mustExport: boolean): void {
    if (this.hasGStrings || mustExport) this.entries.push([map, key]);
    this.tell(map, key);
  }

  noteItems(items: unknown[] | Set<unknown>, from: number): void {
    if (this.hasGStrings)
      this.collections.set(items, Math.min(from, this.collections.get(items) ?? from));
    this.tell(items, undefined);
  }

  tell(source: object, key: unknown): void {
    for (const follower of this.followers.get(source)?.values() ?? []) follower.sourceChanged(key);
  }
}
