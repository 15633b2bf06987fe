import type { KeySet } from './keys.js';
import { endOf, type Hide, matchAt, nextOrEnd } from './spans.js';
import { Surroundings } from './surroundings.js';
import * as ends from './value-ends.js';

const LONGEST_NAME = 128;
const DEEPEST_ESCAPE = 15;

const SEPARATOR = /(\\*["'`])?(?:\]|\[\d*\]){0,4}(\s*)(=>|:=|==(?= )|[:=])/y;
const SPACE = /[ \t]*/y;
const ANY_SPACE = /\s|\\+[nrt]/y;
const OPENING_QUOTE = /(\\*)(["'`])/y;
const BLOCK_START = /(?:[|>][-+]?[ \t]*)?\r?\n/y;
const AUTH_SCHEME = /(?:Bearer|Basic) /iy;
const RUNS_TO_LINE_END = /authorization|cookie/i;
const NAME_CHARACTER = /[^\s<>"'=,{}?&]/;
const STARTS_ENTRY = /(?:\{|, )[^,={}"?&\n]*$/;
const NAMES_A_FIELD = /(?:name|key)\\*["']?\s?[:=]\s?\\*["'][^"']*$/i;
const VALUE_OF_NAMED = /\\*["']\s*(?:,\s*)?(?:\\*["'])?value(?=\\*["']?\s*[:=])/iy;
const CONTENT_OF_NAMED = /\\*["']>/y;
const FORM_PART = /"(?:[^\r\n]{0,256}\r?\n){1,4}?\r?\n/y;
const FORM_PART_END = /\r?\n--/g;

/** Hides the value of each key, in whatever notation it stands. */
export function findKeyedValues(text: string, keys: KeySet, hide: Hide): void {
  let scan: Scan | undefined;
  for (let key = keys.next(text, 0); key; key = keys.next(text, key.index + key[0].length))
    (scan ??= new Scan(text, hide)).afterKey(key.index, key.index + key[0].length);
}

/**
 * Keys within a hidden value are still looked at, since in malformed text that value may have
 * swallowed one. Time stays linear because no stretch is read twice for the same kind of value.
 */
class Scan {
  private readonly readUntil = new Map<string, number>();
  private readonly surroundings: Surroundings;

  constructor(
    private readonly text: string,
    private readonly hide: Hide,
  ) {
    this.surroundings = new Surroundings(text);
  }

  afterKey(start: number, end: number): void {
    if (this.element(start, end)) return;
    const { text } = this;
    const separator = matchAt(SEPARATOR, text, end);
    if (!separator) {
      this.namedField(start, end);
      return;
    }
    const [whole, closingQuote, spaceBefore, sign] = separator;
    const after = end + whole.length;
    if (closingQuote) this.afterQuotedKey(after, sign === ':');
    else if (sign === '=' && !spaceBefore && this.startsEntry(start)) this.entry(after);
    else this.afterBareKey(start, after, RUNS_TO_LINE_END.test(text.slice(start, end)));
  }

  private value(kind: string, start: number, findEnd: () => number, evenEmpty = false): void {
    if (start < (this.readUntil.get(kind) ?? 0)) return;
    const end = findEnd();
    this.readUntil.set(kind, end);
    if (end > start || evenEmpty) this.hide(start, end);
  }

  private before(place: number): string {
    return this.text.slice(Math.max(0, place - LONGEST_NAME), place);
  }

  private quoted(at: number): boolean {
    const opening = matchAt(OPENING_QUOTE, this.text, at);
    if (!opening) return false;
    const [whole, { length: escapes } = '', quote = ''] = opening;
    const start = at + whole.length;
    const kind = quote + String(Math.min(escapes, DEEPEST_ESCAPE));
    this.value(kind, start, () => ends.quotedEnd(this.text, start, quote, escapes), true);
    return true;
  }

  private bracketed(at: number): boolean {
    const mark = this.text.charAt(at);
    if (mark !== '[' && mark !== '{') return false;
    this.value('bracketed', at, () => ends.bracketedEnd(this.text, at));
    return true;
  }

  private afterQuotedKey(from: number, isJson: boolean): void {
    const { text } = this;
    let at = from;
    for (let next = at; next >= 0; next = endOf(ANY_SPACE, text, at)) at = next;
    if (this.quoted(at) || this.bracketed(at)) return;
    if (isJson) this.value('literal', at, () => ends.literalEnd(text, at));
    else this.bare(at, false);
  }

  private startsEntry(keyStart: number): boolean {
    return (
      this.surroundings.moveTo(keyStart).braces > 0 && STARTS_ENTRY.test(this.before(keyStart))
    );
  }

  private entry(at: number): void {
    this.quoted(at);
    this.bracketed(at);
    this.value('entry', at, () => ends.entryEnd(this.text, at));
  }

  private afterBareKey(keyStart: number, from: number, toLineEnd: boolean): void {
    const { text } = this;
    this.surroundings.moveTo(keyStart);
    const at = endOf(SPACE, text, from);
    if (endOf(BLOCK_START, text, at) >= 0) this.block(keyStart, at);
    else if (this.quoted(at)) return;
    else if (/^RAW[({]/.test(text.slice(at, at + 4)))
      this.value('raw', at, () => ends.rawEnd(text, at));
    else {
      this.bracketed(at);
      this.bare(at, toLineEnd);
    }
  }

  private bare(at: number, toLineEnd: boolean): void {
    const { text } = this;
    const { quote } = this.surroundings;
    const from = Math.max(at, endOf(AUTH_SCHEME, text, at));
    const kind = `${toLineEnd ? 'line' : 'word'}${quote ?? ''}`;
    if (from > at) this.hide(at, from);
    this.value(kind, from, () => ends.bareEnd(text, from, toLineEnd, quote));
  }

  /** A value on the lines below its key. */
  private block(keyStart: number, at: number): void {
    const { text } = this;
    const line = this.before(keyStart).split('\n').pop() ?? '';
    const indent = line.search(/[^\s-]|$/);
    this.value('block', at, () => ends.blockEnd(text, at, indent));
    this.quoted(endOf(BLOCK_START, text, at));
  }

  private element(start: number, end: number): boolean {
    const { text } = this;
    if (!/[\s/>\\]/.test(text.charAt(end))) return false;
    let nameStart = start;
    while (start - nameStart < LONGEST_NAME && NAME_CHARACTER.test(text.charAt(nameStart - 1)))
      nameStart--;
    if (text.charAt(nameStart - 1) !== '<' || /[/\\]/.test(text.charAt(nameStart))) return false;
    const tagEnd = tagEndFrom(text, end);
    if (tagEnd < 0) return false;
    const attribute = /\svalue\s?=\s?/i.exec(text.slice(end, tagEnd));
    if (attribute) this.quoted(end + attribute.index + attribute[0].length);
    if (text.charAt(tagEnd - 2) !== '/')
      this.value('element', tagEnd, () =>
        ends.elementEnd(text, tagEnd, text.slice(nameStart, end)),
      );
    return true;
  }

  /** `{"name": "pin", "value": 1}`, `<entry key="pin">1</entry>`, or a part of a multipart form. */
  private namedField(start: number, end: number): void {
    const { text } = this;
    if (!/["'\\]/.test(text.charAt(end)) || !NAMES_A_FIELD.test(this.before(start))) return;
    const valueKey = endOf(VALUE_OF_NAMED, text, end);
    const content = endOf(CONTENT_OF_NAMED, text, end);
    const part = this.before(start).includes('form-data') ? endOf(FORM_PART, text, end) : -1;
    if (valueKey >= 0) this.afterKey(valueKey - 'value'.length, valueKey);
    else if (content >= 0) this.value('text', content, () => nextOrEnd(/<\\*\//g, text, content));
    else if (part >= 0) this.value('part', part, () => nextOrEnd(FORM_PART_END, text, part));
  }
}

/** Just past the `>` of a start tag, which an attribute's value may hold too; -1 if it has none. */
function tagEndFrom(text: string, from: number): number {
  let quote: string | undefined;
  let firstClose = -1;
  for (let at = from; at < text.length && text.charAt(at) !== '<'; at++) {
    const mark = text.charAt(at);
    if (mark === '>' && quote === undefined) return at + 1;
    if (mark === '>' && firstClose < 0) firstClose = at + 1;
    if (mark === quote) quote = undefined;
    else if (mark === '"' || mark === "'") quote ??= mark;
  }
  return firstClose;
}
