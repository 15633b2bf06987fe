import type { Awaitable } from '../../core/awaitable.js';
import type { Context } from '../../core/context.js';
import type { Where } from '../../core/problems.js';
import type { Position } from '../../core/source.js';
import type { Placeholders } from '../../dsl/placeholders.js';
import type { Reader } from '../../dsl/reader.js';
import type { Load } from '../load.js';

export interface BeanFrame {
  readonly load: Load;
  readonly placeholders: Placeholders;
  readonly at: Position;
  readonly options: object;
  readonly inputs?: string[] | undefined;
  readonly bean?: Waiter | undefined;
}

/** A bean in the making, with those that it waits for, so that a circle is found. */
export interface Waiter {
  readonly waitsFor: Set<Waiter>;
}

/** What beans need of a Scope, which in turn needs them. */
export interface BeanScope extends Context {
  readonly frame: BeanFrame;
  plain(changes: Partial<BeanFrame>): BeanScope;
  reader(): Reader;
  locate(where?: Where): Position;
  guarded<T>(compile: () => Awaitable<T>): Awaitable<T | undefined>;
}
