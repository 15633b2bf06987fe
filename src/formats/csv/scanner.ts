import { JavaException } from '../../core/java/exceptions.js';
import { csvRecord } from '../limits.js';
import type { Dialect } from './dialect.js';

export type CsvRecord = (string | null)[];

const LF = 10;
const CR = 13;
const SPACE = 32;
const NONE = -1;
const ESCAPES: Readonly<Record<string, string>> = { r: '\r', n: '\n', t: '\t', b: '\b', f: '\f' };

const codeOf = (character: string | undefined): number => character?.charCodeAt(0) ?? NONE;

/** As Camel reports it: unchecked, around the parser's own exception. */
export function csvFailure(message: string): JavaException {
  const cause = new JavaException('org.apache.commons.csv.CSVException', message);
  return new JavaException('java.io.UncheckedIOException', message, { cause });
}

/** Cuts text that arrives in pieces into records. */
export class CsvScanner {
  /** Where the latest record starts, counted from 1. */
  recordLine = 0;

  private text = '';
  private at = 0;
  private isLastPiece = false;
  /** Where the record under way starts, to read it again once more text is there. */
  private start = 0;
  private line: number;
  private readonly delimiter: number;
  private readonly quote: number;
  private readonly escape: number;
  private readonly comment: number;
  private readonly quotesTellNull: boolean;
  private readonly refines: boolean;

  constructor(
    private readonly pieces: Iterator<string>,
    private readonly dialect: Dialect,
    private readonly longestRecord: number,
    firstLine = 1,
  ) {
    this.line = firstLine;
    this.delimiter = codeOf(dialect.delimiter);
    this.quote = codeOf(dialect.quote);
    this.escape = codeOf(dialect.escape);
    this.comment = codeOf(dialect.commentMarker);
    this.quotesTellNull = ['ALL_NON_NULL', 'NON_NUMERIC'].includes(dialect.quoteMode);
    this.refines = dialect.trim || dialect.nullString !== undefined || this.quotesTellNull;
  }

  /** Undefined at the end. */
  next(): CsvRecord | undefined {
    for (;;) {
      if (this.at >= this.text.length && this.isLastPiece) return undefined;
      this.start = this.at;
      this.recordLine = this.line;
      const record = this.record();
      if (this.at - this.start > this.longestRecord) throw this.tooLong();
      // A record that touches the end of the text may go on in the next piece, if only with an LF.
      if (this.at >= this.text.length && !this.isLastPiece) this.readMore();
      else if (record) return record;
    }
  }

  /** At least doubles what is pending, so that a long record is read in linear time. */
  private readMore(): void {
    const parts = [this.text.slice(this.start)];
    for (let wanted = this.text.length - this.start; wanted >= 0;) {
      const piece = this.pieces.next();
      this.isLastPiece = piece.done === true;
      if (piece.done) break;
      parts.push(piece.value);
      wanted -= piece.value.length;
    }
    this.text = parts.join('');
    this.at = 0;
    this.line = this.recordLine;
  }

  /** Undefined for a line that is skipped. */
  private record(): CsvRecord | undefined {
    const { text, dialect, delimiter, quote } = this;
    const { length } = text;
    if (text.charCodeAt(this.at) === this.comment) {
      while (this.at < length && !isLineEnd(text.charCodeAt(this.at))) this.at++;
      this.passLineEnd();
      return undefined;
    }
    const record: CsvRecord = [];
    let holdsValue = false;
    for (;;) {
      if (dialect.ignoreSurroundingSpaces) this.passSpaces();
      const isQuoted = this.at < length && text.charCodeAt(this.at) === quote;
      const value = isQuoted ? this.quoted() : this.bare();
      holdsValue ||= isQuoted || value.trim() !== '';
      const isLast = this.at >= length || text.charCodeAt(this.at) !== delimiter;
      if (!isLast || !dialect.trailingDelimiter || (dialect.trim ? value.trim() : value) !== '')
        record.push(this.refines ? this.refined(value, isQuoted) : value);
      if (isLast) break;
      this.at++;
    }
    this.passLineEnd();
    return record.length > 0 && (holdsValue || !dialect.ignoreEmptyLines) ? record : undefined;
  }

  private bare(): string {
    const { text, delimiter, escape } = this;
    let value = '';
    let from = this.at;
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === delimiter || code === LF || code === CR) break;
      if (code !== escape) continue;
      value += text.slice(from, at) + this.unescaped(at++);
      from = at + 1;
    }
    this.at = at;
    value += text.slice(from, at);
    return this.dialect.ignoreSurroundingSpaces ? value.trimEnd() : value;
  }

  private quoted(): string {
    const { text, quote, escape } = this;
    const opening = this.at;
    let value = '';
    let from = opening + 1;
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quote) {
        value += text.slice(from, at);
        from = ++at;
        if (at < text.length && text.charCodeAt(at) === quote) continue;
        this.at = at;
        return value + this.afterQuote();
      }
      if (code === escape) {
        value += text.slice(from, at) + this.unescaped(at++);
        from = at + 1;
      } else if (code === LF || (code === CR && text.charCodeAt(at + 1) !== LF)) this.line++;
    }
    if (this.isLastPiece && !this.dialect.lenient)
      throw this.fault(opening, 'this quote is never closed');
    this.at = text.length;
    return value + text.slice(from);
  }

  private afterQuote(): string {
    if (this.dialect.lenient) return this.bare();
    this.passSpaces();
    if (this.at >= this.text.length) return '';
    const code = this.text.charCodeAt(this.at);
    if (code === this.delimiter || isLineEnd(code)) return '';
    const found = this.text.charAt(this.at);
    const advice = /[,;|]/.test(found)
      ? `If "${found}" separates the values, set it as the delimiter`
      : 'Write a quote within a value twice';
    throw this.fault(this.at, `"${found}" follows a closing quote. ${advice}`);
  }

  /** An escape before an ordinary character is itself ordinary, as in `\N`. */
  private unescaped(at: number): string {
    const next = this.text.charAt(at + 1);
    if (next === '' && this.isLastPiece)
      throw this.fault(at, 'nothing follows the escape character');
    const code = next.charCodeAt(0);
    if (code === LF) this.line++;
    const isSpecial =
      [this.delimiter, this.quote, this.escape, this.comment].includes(code) ||
      /[\r\n\t\b\f]/.test(next);
    return isSpecial ? next : (ESCAPES[next] ?? this.text.charAt(at) + next);
  }

  private refined(raw: string, isQuoted: boolean): string | null {
    const { nullString, trim } = this.dialect;
    const value = trim ? raw.trim() : raw;
    if (!this.quotesTellNull) return value === nullString ? null : value;
    return !isQuoted && value === (nullString ?? '') ? null : value;
  }

  private passSpaces(): void {
    for (; this.at < this.text.length; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (code > SPACE || code === this.delimiter || isLineEnd(code)) return;
    }
  }

  private passLineEnd(): void {
    if (this.at >= this.text.length) return;
    if (this.text.charCodeAt(this.at++) === CR && this.text.charCodeAt(this.at) === LF) this.at++;
    this.line++;
  }

  private fault(at: number, cause: string): JavaException {
    const lines = this.text.slice(this.start, at).split(/\r\n?|\n/);
    const column = (lines.at(-1)?.length ?? 0) + 1;
    return csvFailure(
      `Malformed CSV at line ${this.recordLine + lines.length - 1}, column ${column}: ${cause}.`,
    );
  }

  private tooLong(): JavaException {
    return csvFailure(
      `The CSV record at line ${this.recordLine} is longer than ${this.longestRecord} characters. Look for an unclosed quote, or raise ${csvRecord.key}.`,
    );
  }
}

function isLineEnd(code: number): boolean {
  return code === LF || code === CR;
}
