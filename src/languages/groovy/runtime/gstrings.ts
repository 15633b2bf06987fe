import { noteShown } from './immutable.js';
import { Run } from './run.js';
import { GString } from './values.js';

/*
 * "${...}" is a GString, which equals no String. It stays one while its script runs, and is plain
 * text afterwards, since the rest of a route knows no other. Camel would keep it, so its text is
 * remembered, and a later script whose answer depends on that says so.
 */

export function newGString(parts: GString['parts']): GString {
  if (Run.current) Run.current.trackChanges().mustSearch = true;
  return new GString(parts);
}

/** `"$a" + "b"` is a GString too. */
export function joinGStrings(left: GString, right: string | GString): GString {
  const rest = typeof right === 'string' ? right : right.parts;
  return newGString(
    typeof left.parts === 'string' && typeof rest === 'string' ? left.parts + rest : [left, right],
  );
}

let isLeaving = false;

/** A part that prints its value anew each time. */
export const livePart = (value: object, print: (value: unknown) => string) => (): string => {
  if (isLeaving) noteShown(value);
  return print(value);
};

/** Its text as it leaves the script, after which its parts no longer count. */
export function finalTextOf(gstring: GString): string {
  isLeaving = true;
  try {
    return gstring.text;
  } finally {
    isLeaving = false;
  }
}

/** The one GString of this text that sets and keys use. */
export function interned({ text }: GString): GString {
  const known = Run.current?.trackChanges().interned;
  const gstring = known?.get(text) ?? newGString(text);
  known?.set(text, gstring);
  return gstring;
}

const MOST_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 200;
const markOf = (text: string): string | number =>
  text.length > LONGEST_REMEMBERED ? text.length : text;

/** By the message's transaction, or by the application for what outlives a message. */
const formerGStrings = new WeakMap<object, Set<string | number>>();

export function rememberGString(owner: object, text: string): void {
  let marks = formerGStrings.get(owner);
  if (!marks || marks.size >= MOST_REMEMBERED) formerGStrings.set(owner, (marks = new Set()));
  marks.add(markOf(text));
}

/** Call it where the answer for this value would be another if it were a GString. */
export function dependsOnString(value: unknown): void {
  const run = Run.current;
  if (typeof value !== 'string' || !run?.exchange) return;
  const mark = markOf(value);
  if (
    formerGStrings.get(run.exchange.transaction)?.has(mark) ||
    formerGStrings.get(run.host.application)?.has(mark)
  )
    run.warnOnce(
      'This script compares a text that an earlier script made with "${...}". It is a String here; in Camel it may still be a GString, which equals no String. Add .toString() where it is made.',
    );
}
