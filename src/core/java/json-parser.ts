import { JavaException } from './exceptions.js';
import { type JsonKey, jsonKey, standsAt, START_OF_DOCUMENT } from './json-keys.js';
import { mapPut, type PlainMap } from './maps.js';
import { Decimal, fromBigInt, toDouble } from './numbers.js';

export interface JsonReadOptions {
  /** Numbers with a fraction or exponent become exact decimals instead of doubles. */
  readonly decimals?: boolean;
  /** Makes each number with a fraction or exponent from its text; undefined refuses it. */
  readonly fraction?: (digits: string) => unknown;
  /** Sees each map while it is still empty. */
  readonly onMap?: (map: PlainMap) => void;
  /** Sees each integer that is too long for a number. */
  readonly onBigInt?: (value: bigint) => void;
  /** Reads the first value and ignores what follows it. */
  readonly allowTrailing?: boolean;
  readonly onTrailing?: (line: number, column: number) => void;
  readonly allowComments?: boolean;
  readonly allowSingleQuotes?: boolean;
  readonly allowUnquotedNames?: boolean;
  readonly allowTrailingComma?: boolean;
  readonly allowControlCharacters?: boolean;
  readonly refuseDuplicates?: boolean;
  readonly maxDepth?: number;
  readonly maxStringLength?: number;
}

export const DEFAULT_JSON_DEPTH = 1000;
export const JSON_DEPTH_KEY = 'camelts.limits.jsonNesting';

/** For an error. Only a depth that was given comes from the setting. */
export const depthLimit = (maxDepth: number | undefined): string =>
  maxDepth === undefined ? String(DEFAULT_JSON_DEPTH) : `${maxDepth} (${JSON_DEPTH_KEY})`;

const LONGEST_NUMBER = 1000;
const MOST_EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MOST_EXACT_DIGITS }, (_, n) => Number(`1e${n}`));
const END = -1;
const PAST_LIMIT = 'com.fasterxml.jackson.core.exc.StreamConstraintsException';
const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?(?![\d.eE])/y;
const ESCAPES: Record<string, string> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  '"': '"',
  '/': '/',
  '\\': '\\',
};
const WORDS = new Map(
  [true, false, null].map((value) => [`${value}`.charCodeAt(0), { word: `${value}`, value }]),
);

export class JsonSyntaxError extends JavaException {
  constructor(
    className: string,
    readonly reason: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(className, `${reason} at line ${line}, column ${column}`);
  }
}

/** Keeps what `JSON.parse` loses (10.0, long integers, the order of keys), and says where a fault is. */
export class JsonParser {
  private at = 0;
  private lastKey = START_OF_DOCUMENT;

  constructor(
    private readonly text: string,
    private readonly options: JsonReadOptions,
  ) {
    if (text.charCodeAt(0) === 0xfeff) this.at = 1;
  }

  document(): unknown {
    if (this.peek() === END)
      this.fail('No JSON content', 'com.fasterxml.jackson.databind.exc.MismatchedInputException');
    const value = this.value(1);
    if (this.peek() === END) return value;
    if (!this.options.allowTrailing) this.expected('the end of the JSON');
    this.options.onTrailing?.(...this.place());
    return value;
  }

  private value(depth: number): unknown {
    const code = this.peek();
    if (this.isQuote(code)) return this.string(code);
    if (code === 0x7b || code === 0x5b) {
      const limit = this.options.maxDepth ?? DEFAULT_JSON_DEPTH;
      if (depth > limit)
        this.fail(
          `JSON nests deeper than the limit of ${depthLimit(this.options.maxDepth)}`,
          PAST_LIMIT,
        );
      this.at++;
      return code === 0x7b ? this.object(depth) : this.array(depth);
    }
    if (code === 0x2d || (code >= 0x30 && code <= 0x39)) return this.shortNumber() ?? this.number();
    const known = WORDS.get(code);
    if (known && this.text.startsWith(known.word, this.at)) {
      const end = this.at + known.word.length;
      if (!/\w/.test(this.text.charAt(end))) {
        this.at = end;
        return known.value;
      }
    }
    return this.expected('a JSON value');
  }

  private object(depth: number): PlainMap {
    const map: PlainMap = {};
    this.options.onMap?.(map);
    if (this.skip(0x7d)) return map;
    let needsCare = false;
    do {
      const key = this.key();
      if (this.options.refuseDuplicates && Object.hasOwn(map, key.name))
        this.fail(`Duplicate field "${key.name}"`);
      if (!this.skip(0x3a)) this.expected('a colon');
      const value = this.value(depth + 1);
      // Once a map notes the order of its keys, it must be told of all that follow.
      needsCare ||= key.needsCare;
      if (needsCare) mapPut(map, key.name, value);
      else map[key.name] = value;
    } while (this.continues(0x7d));
    return map;
  }

  private array(depth: number): unknown[] {
    const items: unknown[] = [];
    if (this.skip(0x5d)) return items;
    do items.push(this.value(depth + 1));
    while (this.continues(0x5d));
    return items;
  }

  private continues(closer: number): boolean {
    if (this.skip(0x2c)) return !(this.options.allowTrailingComma && this.skip(closer));
    if (!this.skip(closer)) this.expected(`a comma or ${String.fromCharCode(closer)}`);
    return false;
  }

  private key(): JsonKey {
    const { lastKey } = this;
    const likely = lastKey.next;
    if (
      likely !== undefined &&
      this.peek() === 0x22 &&
      likely.name.length <= (this.options.maxStringLength ?? Infinity) &&
      standsAt(likely, this.text, this.at + 1)
    ) {
      this.at += likely.codes.length + 1;
      return (this.lastKey = likely);
    }
    const key = jsonKey(this.name());
    if (key.codes.length > 0) this.lastKey = lastKey.next = key;
    return key;
  }

  private name(): string {
    const code = this.peek();
    if (this.isQuote(code)) return this.string(code);
    const bare = this.options.allowUnquotedNames ? this.take(/[\p{L}\d_$@#*+-]+/uy) : null;
    return bare ? bare[0] : this.expected('a field name in double quotes');
  }

  private isQuote(code: number): boolean {
    return code === 0x22 || (code === 0x27 && this.options.allowSingleQuotes === true);
  }

  private string(quote: number): string {
    const { text } = this;
    let value = '';
    let start = this.at + 1;
    let at = start;
    for (let code = text.charCodeAt(at); code !== quote; code = text.charCodeAt(at)) {
      if (code === 0x5c) {
        value += text.slice(start, at) + this.escape(at + 1, quote);
        start = at = this.at;
      } else if (code >= 0x20 || (code >= 0 && this.options.allowControlCharacters)) at++;
      else {
        this.at = at;
        this.expected('a closing quote');
      }
    }
    value += text.slice(start, at);
    const limit = this.options.maxStringLength ?? Infinity;
    if (value.length > limit)
      this.fail(`A string is longer than the limit of ${limit}`, PAST_LIMIT);
    this.at = at + 1;
    return value;
  }

  private escape(at: number, quote: number): string {
    this.at = at;
    const char = this.text.charAt(at);
    const plain = char.charCodeAt(0) === quote ? char : ESCAPES[char];
    if (plain !== undefined) {
      this.at++;
      return plain;
    }
    const unit =
      this.take(/u([\da-fA-F]{4})/y)?.[1] ?? this.expected('an escape such as \\n or \\u00e9');
    return String.fromCharCode(parseInt(unit, 16));
  }

  /** Undefined for a number that is long or faulty, or has an exponent. */
  private shortNumber(): unknown {
    const { text } = this;
    const isNegative = text.charCodeAt(this.at) === 0x2d;
    const start = isNegative ? this.at + 1 : this.at;
    let digits = 0;
    let point = -1;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code >= 0x30 && code <= 0x39) digits = digits * 10 + (code - 0x30);
      else if (code === 0x2e && point < 0) point = end;
      else if (code === 0x2e || code === 0x45 || code === 0x65) return undefined;
      else break;
    }
    const whole = (point < 0 ? end : point) - start;
    if (whole === 0 || point === end - 1 || end - start > MOST_EXACT_DIGITS) return undefined;
    if (whole > 1 && text.charCodeAt(start) === 0x30) return undefined;
    if (point >= 0 && this.options.fraction) return undefined;
    this.at = end;
    if (point < 0) return isNegative ? 0 - digits : digits;
    const signed = isNegative ? -digits : digits;
    const scale = end - point - 1;
    // Both numbers are exact, so their quotient is the nearest double.
    return this.options.decimals
      ? new Decimal(BigInt(signed), scale)
      : toDouble(signed / (POWERS_OF_TEN[scale] as number));
  }

  private number(): unknown {
    const match = this.take(NUMBER) ?? this.fail('Malformed number');
    const digits = match[0];
    if (digits.length > LONGEST_NUMBER)
      this.fail(`A number is longer than the limit of ${LONGEST_NUMBER} digits`, PAST_LIMIT);
    if (match[1] === undefined && match[2] === undefined) {
      const whole = fromBigInt(BigInt(digits));
      if (typeof whole === 'bigint') this.options.onBigInt?.(whole);
      return whole;
    }
    if (this.options.fraction)
      return this.options.fraction(digits) ?? this.fail('A number is out of range', PAST_LIMIT);
    return this.options.decimals ? Decimal.parse(digits) : toDouble(Number(digits));
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  /** The next character that is not white space; END if there is none. */
  private peek(): number {
    const code = this.at < this.text.length ? this.text.charCodeAt(this.at) : END;
    return code > 0x2f || code === 0x22 || code === 0x2c ? code : this.peekPastSpace();
  }

  private peekPastSpace(): number {
    while (this.at < this.text.length) {
      const code = this.text.charCodeAt(this.at);
      if (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09) this.at++;
      else if (code !== 0x2f || !this.options.allowComments || !this.take(/\/\/.*|\/\*[^]*?\*\//y))
        return code;
    }
    return END;
  }

  private skip(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  private expected(what: string): never {
    if (this.at >= this.text.length)
      this.fail(
        `Unexpected end of input: expected ${what}`,
        'com.fasterxml.jackson.core.io.JsonEOFException',
      );
    this.fail(`Unexpected character ${JSON.stringify(this.text[this.at])}: expected ${what}`);
  }

  private fail(reason: string, className = 'com.fasterxml.jackson.core.JsonParseException'): never {
    throw new JsonSyntaxError(className, reason, ...this.place());
  }

  private place(): [line: number, column: number] {
    const before = this.text.slice(0, this.at);
    let [line, start] = [1, 0];
    for (const end = /\r\n?|\n/g; end.test(before); start = end.lastIndex) line++;
    return [line, before.length - start + 1];
  }
}
