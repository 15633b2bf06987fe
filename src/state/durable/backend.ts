/*
 * What a database must do to be a store. Operations are plain data, so that all those of one moment
 * travel together and share one commit. Times are the database's own, so replicas' clocks may differ.
 *
 * An entry is a value, or a process's claim. A group is open until it has a reason. A claim or a
 * completed group is held for as long as its process keeps beating.
 */

/** Of the tables and of the values in them. */
export const FORMAT_VERSION = 1;

/** How many groups one `complete` of those that are due, or one `recover`, takes. */
export const GROUPS_AT_ONCE = 200;
/** `parts` stops after this many, or once it has this much text. */
export const PARTS_AT_ONCE = 1000;
export const TEXT_AT_ONCE = 8_000_000;

export type GroupRow = [id: string, label: string, size: number, reason: string, failures: number];

interface Keyed {
  space: string;
  key: string;
}

interface OfGroup extends Keyed {
  id: string;
}

export interface AddFields extends OfGroup {
  /** The whole correlation key, where `key` may be its hash. `id` is for a new group. */
  label: string;
  value: string;
  merged: boolean;
  /** `id:size`, or empty for no group. */
  expect?: string | undefined;
  timeout?: number | undefined;
  closeAt?: number | undefined;
  reason?: string | undefined;
}

/** The fields of each operation, and its answer. An empty answer says "there is none". */
export interface Operations {
  /** The process stays alive for `lapse` milliseconds more. */
  beat: [{ lapse: number }, []];
  /** Deletes some of what has expired. */
  sweep: [object, []];
  /** A process may claim again what it holds. */
  claim: [Keyed, ['claimed' | 'confirmed' | 'elsewhere']];
  release: [Keyed, []];
  put: [Keyed & { value: string; ttl?: number | undefined }, []];
  get: [Keyed, [value?: string]];
  remove: [Keyed, []];
  head: [Keyed, [] | [id: string, size: number]];
  add: [AddFields, [] | [id: string, size: number, completed: 0 | 1]];
  /** The parts after the `after`th message, and the number of the last one given. */
  parts: [OfGroup & { after: number }, [] | [last: number, ...values: string[]]];
  /** With `which` as all or due, there is no key. */
  complete: [
    { space: string; key?: string; which: 'all' | 'due' | 'key'; reason: string },
    GroupRow[],
  ];
  /** Also lists those that the process holds already, since it may have missed an answer. */
  recover: [{ space: string }, GroupRow[]];
  finish: [OfGroup, []];
  postpone: [OfGroup & { delay: number }, []];
  /** The spaces that hold groups, open or completed. */
  spaces: [object, [space: string, messages: number][]];
  count: [{ space: string }, [groups: number, messages: number]];
}

export type OperationName = keyof Operations;
export type Fields<Name extends OperationName> = Operations[Name][0];
export type Answer<Name extends OperationName> = Operations[Name][1];
export type Operation = { [Name in OperationName]: { op: Name } & Fields<Name> }[OperationName];

export interface Backend {
  /** Checks the format and creates what is missing. Gives what the user should be warned of. */
  open(): Promise<string[]>;
  /** In order and as one transaction, for the process `owner`. Connects again if it has to. */
  run(owner: string, operations: readonly Operation[]): Promise<unknown[]>;
  close(): Promise<void>;
}

export function checkFormat(found: unknown): void {
  const version = Number(found);
  if (version === FORMAT_VERSION) return;
  throw new Error(
    version > FORMAT_VERSION
      ? `it was written by a newer camelts (format ${version}; this one reads format ${FORMAT_VERSION}). Upgrade camelts`
      : 'it is damaged: its format version is missing',
  );
}
