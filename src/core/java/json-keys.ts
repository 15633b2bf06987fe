/*
 * Messages of one kind have the same keys in the same order. A key that is expected need not be cut
 * from the text and looked up, which is most of what reading an object costs.
 */

export interface JsonKey {
  readonly name: string;
  /** As it is written, from after the opening quote. Empty for a key that is not kept. */
  readonly codes: readonly number[];
  /** It may be a number or `__proto__`, and so must go through `mapPut`. */
  readonly needsCare: boolean;
  /** The key that followed it last time. */
  next: JsonKey | undefined;
}

const MOST_KEYS = 1000;
const LONGEST_KEPT_KEY = 64;
const WRITTEN_AS_IT_IS = /^[ !#-[\]-\uffff]*$/;

const known = new Map<string, JsonKey>();
let turnedAway = 0;

/** What the first key of a document follows. */
export const START_OF_DOCUMENT: JsonKey = { name: '', codes: [], needsCare: true, next: undefined };

/** Makes room now and then, so that maps keyed by ids neither fill the table for good nor churn it. */
function hasRoom(): boolean {
  if (known.size < MOST_KEYS) return true;
  if (++turnedAway % (100 * MOST_KEYS) !== 0) return false;
  known.clear();
  START_OF_DOCUMENT.next = undefined;
  return true;
}

export function jsonKey(name: string): JsonKey {
  const isShort = name.length <= LONGEST_KEPT_KEY;
  const earlier = isShort ? known.get(name) : undefined;
  if (earlier) return earlier;
  const needsCare = name <= ':' || name === '__proto__';
  if (!isShort || !hasRoom() || !WRITTEN_AS_IT_IS.test(name))
    return { name, codes: [], needsCare, next: undefined };
  // By way of an object, since a slice would keep the whole text alive.
  const [own = ''] = Object.keys({ [name]: 0 });
  const codes = `${own}"`.split('').map((char) => char.charCodeAt(0));
  const key = { name: own, codes, needsCare, next: undefined };
  known.set(own, key);
  return key;
}

export function standsAt({ codes }: JsonKey, text: string, start: number): boolean {
  if (start + codes.length > text.length) return false;
  for (let at = 0; at < codes.length; at++)
    if (text.charCodeAt(start + at) !== codes[at]) return false;
  return true;
}
