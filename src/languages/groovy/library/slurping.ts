import { DEFAULT_JSON_DEPTH } from '../../../core/java/json-parser.js';
import { mapPut, type PlainMap } from '../../../core/java/maps.js';
import { Decimal } from '../../../core/java/numbers.js';
import { LazyMap } from '../runtime/values.js';

/*
 * JSON.parse cannot serve JsonSlurper, whose fractions are exact decimals. This reads ordinary JSON
 * straight into its values, and leaves anything faulty or rare to the shared parser.
 */

const QUOTE = 0x22;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const OPEN_LIST = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_LIST = 0x5d;
const OPEN_MAP = 0x7b;
const CLOSE_MAP = 0x7d;
const MOST_EXACT_DIGITS = 15;
const WORDS = new Map([true, false, null].map((value) => [`${value}`.charCodeAt(0), value]));

/** A key that V8 has met before is stored much faster than a new string. */
interface Key {
  readonly name: string;
  /** With the closing quote. Empty for a key that is not kept. */
  readonly codes: readonly number[];
  /** It starts with a digit, or the like, and so must go through `mapPut`. */
  readonly needsCare: boolean;
  /** The key that followed it last time, and so most likely does again. */
  next: Key | undefined;
}

const MOST_KEYS = 1000;
const LONGEST_KEPT_KEY = 64;
const knownKeys = new Map<string, Key>();

function keyOf(name: string, isKept: boolean): Key {
  const needsCare = name.charCodeAt(0) < COLON || name === '__proto__';
  if (!isKept) return { name, codes: [], needsCare, next: undefined };
  // By way of an object, since a slice would keep the whole text alive.
  const [own = ''] = Object.keys({ [name]: 0 });
  const codes = [...name.split('').map((char) => char.charCodeAt(0)), QUOTE];
  const key = { name: own, codes, needsCare, next: undefined };
  knownKeys.set(own, key);
  return key;
}

const START = keyOf('', true);

/** Makes room, now and then, so that maps keyed by ids neither fill the table for good nor churn it. */
let turnedAway = 0;
function hasRoom(): boolean {
  if (knownKeys.size < MOST_KEYS) return true;
  if (++turnedAway % (100 * MOST_KEYS) !== 0) return false;
  knownKeys.clear();
  START.next = undefined;
  return true;
}

/** Each method gives undefined where it gives up. */
class Slurper {
  private at = 0;
  private previous = START;

  constructor(private readonly text: string) {}

  value(depth: number): unknown {
    const code = this.next();
    if (code === QUOTE) return this.string();
    if (code === OPEN_MAP) return depth < DEFAULT_JSON_DEPTH ? this.map(depth + 1) : undefined;
    if (code === OPEN_LIST) return depth < DEFAULT_JSON_DEPTH ? this.list(depth + 1) : undefined;
    return code < COLON ? this.number(code) : this.word(code);
  }

  /** Takes the next character that is not white space; -1 at the end. */
  next(): number {
    const { text } = this;
    while (this.at < text.length) {
      const code = text.charCodeAt(this.at++);
      if (code > 0x20 || !(code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09))
        return code;
    }
    return -1;
  }

  private map(depth: number): PlainMap | undefined {
    const map: PlainMap = {};
    new LazyMap(map);
    let needsCare = false;
    let code = this.next();
    if (code === CLOSE_MAP) return map;
    while (code === QUOTE) {
      const key = this.key();
      const value = key !== undefined && this.next() === COLON ? this.value(depth) : undefined;
      if (key === undefined || value === undefined) break;
      needsCare ||= key.needsCare;
      if (needsCare) mapPut(map, key.name, value);
      else map[key.name] = value;
      code = this.next();
      if (code === CLOSE_MAP) return map;
      code = code === COMMA ? this.next() : -1;
    }
    return undefined;
  }

  private list(depth: number): unknown[] | undefined {
    const items: unknown[] = [];
    const start = this.at;
    if (this.next() === CLOSE_LIST) return items;
    this.at = start;
    for (;;) {
      const item = this.value(depth);
      if (item === undefined) return undefined;
      items.push(item);
      const code = this.next();
      if (code !== COMMA) return code === CLOSE_LIST ? items : undefined;
    }
  }

  private key(): Key | undefined {
    const { at: start, previous } = this;
    const expected = previous.next;
    if (expected && this.takes(expected.codes)) return (this.previous = expected);
    const name = this.string();
    if (name === undefined) return undefined;
    const isPlain = name.length === this.at - start - 1 && name.length <= LONGEST_KEPT_KEY;
    const key = (isPlain ? knownKeys.get(name) : undefined) ?? keyOf(name, isPlain && hasRoom());
    if (key.codes.length > 0) this.previous = previous.next = key;
    return key;
  }

  private takes(codes: readonly number[]): boolean {
    const { text, at: start } = this;
    if (start + codes.length > text.length) return false;
    for (let at = 0; at < codes.length; at++)
      if (text.charCodeAt(start + at) !== codes[at]) return false;
    this.at += codes.length;
    return true;
  }

  private string(): string | undefined {
    const { text, at: start } = this;
    let hasEscapes = false;
    for (let end = start; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === QUOTE) {
        this.at = end + 1;
        return hasEscapes ? unescaped(text.slice(start - 1, end + 1)) : text.slice(start, end);
      }
      if (code !== BACKSLASH) continue;
      hasEscapes = true;
      end++;
    }
    return undefined;
  }

  /** An exponent is left unread, so that the caller gives up. */
  private number(first: number): unknown {
    const { text } = this;
    const start = first === MINUS ? this.at : this.at - 1;
    let digits = 0;
    let point = -1;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code >= ZERO && code < COLON) digits = digits * 10 + (code - ZERO);
      else if (code === POINT && point < 0) point = end;
      else break;
    }
    const whole = (point < 0 ? end : point) - start;
    if (first < 0 || whole === 0 || point === end - 1 || end - start > MOST_EXACT_DIGITS)
      return undefined;
    if (whole > 1 && text.charCodeAt(start) === ZERO) return undefined;
    this.at = end;
    const signed = first === MINUS ? 0 - digits : digits;
    return point < 0 ? signed : new Decimal(BigInt(signed), end - point - 1);
  }

  private word(first: number): unknown {
    const value = WORDS.get(first);
    const word = `${value}`;
    if (!this.text.startsWith(word, this.at - 1)) return undefined;
    this.at += word.length - 1;
    return value;
  }
}

function unescaped(quoted: string): string | undefined {
  try {
    return JSON.parse(quoted) as string;
  } catch {
    return undefined;
  }
}

/** Undefined if the text is faulty, or has an exponent or a number of more than 15 characters. */
export function slurpOrdinary(text: string): unknown {
  const slurper = new Slurper(text);
  const value = slurper.value(0);
  return slurper.next() < 0 ? value : undefined;
}
