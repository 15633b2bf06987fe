import type { Awaitable } from '../core/awaitable.js';
import type { Service } from '../core/consumer.js';
import type { Exchange } from '../core/exchange.js';

/*
 * What routes remember between messages. Every operation is atomic. One that cannot reach its store
 * throws, and has then either happened or not. What a process holds (a claim, a lease, a completed
 * group) lapses once that process has been silent for `LAPSE_MS`.
 */

export const LAPSE_MS = 6000;

export interface StateStore extends Service {
  /** For messages to the user. It holds no password. */
  readonly description: string;
  /** Other processes see it, and it outlives this one. */
  readonly shared: boolean;
  /** Why it cannot be reached now, if it cannot. For readiness. */
  readonly problem: string | undefined;
  /** `capacity` is how many keys memory keeps. */
  keys(name: string, capacity?: number): Keys;
  cache(name: string): Cache;
  lease(name: string): Lease;
  groups(name: string): Groups;
  /** The groups, open or completed, under names that are not among these: name and messages. */
  stranded(names: ReadonlySet<string>): Awaitable<[name: string, messages: number][]>;
}

/**
 * `claimed`: the caller has it, and must confirm or release it. `confirmed`: it was dealt with.
 * `busy`: this process is dealing with it. `elsewhere`: another one is, or was until it died.
 */
export type ClaimResult = 'claimed' | 'confirmed' | 'busy' | 'elsewhere';

/** Idempotent keys. */
export interface Keys {
  claim(key: string): Awaitable<ClaimResult>;
  /** Remembers a key, claimed or not. */
  confirm(key: string): Awaitable<void>;
  /** Gives up this process's claim. A confirmed key stays. */
  release(key: string): Awaitable<void>;
  isConfirmed(key: string): Awaitable<boolean>;
  forget(key: string): Awaitable<void>;
}

export interface Cache {
  /** Undefined if absent or expired. */
  get(key: string): Awaitable<unknown>;
  /** `timeToLive` is in milliseconds; without it the value does not expire. */
  set(key: string, value: unknown, timeToLive?: number): Awaitable<void>;
  remove(key: string): Awaitable<void>;
}

/** Held by one process at a time. */
export interface Lease {
  /** Takes or keeps it. If true, no other process gets it for `LAPSE_MS` from the call. */
  acquire(): Awaitable<boolean>;
  release(): Awaitable<void>;
}

/** One message of a group, or with `merged` the result of all messages so far. */
export interface Part {
  readonly exchange: Exchange;
  readonly merged: boolean;
}

export interface GroupVersion {
  /** Differs between the groups that follow each other under one key. */
  readonly id: string;
  /** How many messages it has taken. */
  readonly size: number;
}

export interface OpenGroup extends GroupVersion {
  readonly parts: readonly Part[];
}

export interface Addition extends Part {
  /** Adds only if the group is still this one, or with null if there is still none. */
  readonly expected?: GroupVersion | null;
  /** Milliseconds from now after which the group is due. Without it, the earlier time stands. */
  readonly timeout?: number | undefined;
  /** Completes the group, which this process then holds, if it has reached this size. */
  readonly completion?: { readonly size: number; readonly reason: string } | undefined;
}

/** It stays in the store until the process that holds it calls `finish`. */
export interface CompletedGroup extends GroupVersion {
  readonly key: string;
  readonly reason: string;
  /** How often it was postponed. */
  readonly failures: number;
}

/** Which open groups to complete. */
export type Selection = 'all' | 'due' | { readonly key: string };

/** The aggregations of one step, by correlation key. */
export interface Groups {
  /** False if memory is too full for another message of this key. */
  hasRoom(key: string): boolean;
  /** If the group is still the `known` one, only the parts added since then. */
  read(key: string, known?: GroupVersion): Awaitable<OpenGroup | undefined>;
  /** Undefined if the group is not the expected one. A merged part replaces those before it. */
  add(
    key: string,
    addition: Addition,
  ): Awaitable<(GroupVersion & { completed: boolean }) | undefined>;
  /** Completes open groups, which this process then holds. Of those that are due it may leave some. */
  complete(which: Selection, reason: string): Awaitable<CompletedGroup[]>;
  /** Takes some completed groups that no process holds, and whose postponement is over. */
  recover(): Awaitable<CompletedGroup[]>;
  /** None if another process has taken the group over and finished it. */
  parts(group: CompletedGroup): Awaitable<readonly Part[]>;
  finish(group: CompletedGroup): Awaitable<void>;
  /** Lets go of a completed group, for any process to recover after `delay` milliseconds. */
  postpone(group: CompletedGroup, delay: number): Awaitable<void>;
  /** The open groups, and the messages in them. */
  count(): Awaitable<{ groups: number; messages: number }>;
}
