import { JavaException } from '../../core/java/exceptions.js';
import { type DiagnosticCode, LoadError } from '../../core/problems.js';

interface Source {
  readonly text: string;
  /** For the `$` of each function, the index after its closing brace. */
  readonly functionEnds: ReadonlyMap<number, number>;
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', '}': '}' };

export function unescape(text: string): string {
  return text.replace(/\\([ntr}])/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}

/** A stretch of an expression's text. It keeps its place, so that every fault can point at it. */
export class Span {
  private constructor(
    private readonly source: Source,
    readonly start: number,
    readonly end: number,
  ) {}

  /** Pairs the braces of all functions. Quotes do not hide a brace; only `\}` does. */
  static of(text: string, deepest: number): Span {
    const functionEnds = new Map<number, number>();
    const whole = new Span({ text, functionEnds }, 0, text.length);
    const open: number[] = [];
    for (const { 0: mark, index } of text.matchAll(/\$(?:simple)?\{|\\?\}/g)) {
      const opening = mark === '}' ? open.pop() : undefined;
      if (opening !== undefined) functionEnds.set(opening, index + 1);
      if (mark.startsWith('$') && open.push(index) > deepest) {
        throw whole.slice(index, index + mark.length).tooDeep(deepest);
      }
    }
    if (open[0] === undefined) return whole;
    throw whole.slice(open[0]).fault('This function has no closing "}".');
  }

  get text(): string {
    return this.source.text.slice(this.start, this.end);
  }

  get length(): number {
    return this.end - this.start;
  }

  /** Indexes count from the start of this span, here and below. */
  at(index: number): string {
    return index >= 0 && index < this.length ? this.source.text.charAt(this.start + index) : '';
  }

  slice(from: number, to = this.length): Span {
    const end = Math.min(this.start + to, this.end);
    return new Span(this.source, Math.min(this.start + from, end), end);
  }

  trim(): Span {
    const { text } = this;
    return this.slice(text.length - text.trimStart().length, text.trimEnd().length);
  }

  /** What a sticky pattern matches at an index. */
  match(pattern: RegExp, index = 0): RegExpExecArray | null {
    pattern.lastIndex = index;
    return pattern.exec(this.text);
  }

  /** The index after the function that starts at `index`, if one does. */
  functionEnd(index: number): number | undefined {
    const end = this.source.functionEnds.get(this.start + index);
    return end !== undefined && end <= this.end ? end - this.start : undefined;
  }

  /** The index after the quoted text that starts at `index`, if one does. */
  quoteEnd(index: number): number | undefined {
    const quote = this.at(index);
    // An apostrophe within a word opens nothing.
    if ((quote !== "'" && quote !== '"') || /\w/.test(this.at(index - 1))) return undefined;
    for (let at = index + 1; at < this.length; at = this.functionEnd(at) ?? at + 1) {
      if (this.at(at) === quote) return at + 1;
    }
    return undefined;
  }

  /** The first index from `from` that passes, outside of quotes and nested functions; else -1. */
  find(passes: (character: string, index: number) => boolean, from = 0): number {
    for (let at = from; at < this.length;) {
      const skipped = this.functionEnd(at) ?? this.quoteEnd(at);
      if (skipped === undefined && passes(this.at(at), at)) return at;
      at = skipped ?? at + 1;
    }
    return -1;
  }

  /** As `find`, and also outside of the parentheses and brackets that open on the way. */
  findOutermost(passes: (character: string, index: number) => boolean, from = 0): number {
    let depth = 0;
    return this.find((character, index) => {
      if (depth === 0 && passes(character, index)) return true;
      if (character === '(' || character === '[') depth++;
      else if (depth > 0 && (character === ')' || character === ']')) depth--;
      return false;
    }, from);
  }

  /** Cuts at the first `mark` outside of quotes and nested functions. */
  cut(mark: string): [before: Span, after: Span | undefined] {
    const at = this.find((character) => character === mark);
    return at < 0 ? [this, undefined] : [this.slice(0, at), this.slice(at + 1)];
  }

  /** The arguments of a call. One that is only white space stays as it is: `replace( ,-)`. */
  splitArguments(): Span[] {
    const parts: Span[] = [];
    for (let rest = this.length > 0 ? this.slice(0) : undefined; rest;) {
      const [part, after] = rest.cut(',');
      parts.push(part.trim().length > 0 ? part.trim() : part);
      rest = after;
    }
    return parts;
  }

  get isQuoted(): boolean {
    const quote = this.at(0);
    return (
      (quote === "'" || quote === '"') && this.length > 1 && this.at(this.length - 1) === quote
    );
  }

  unquote(): Span {
    return this.isQuoted ? this.slice(1, this.length - 1) : this;
  }

  get place(): { offset: number; length: number } {
    return { offset: this.start, length: Math.max(1, this.length) };
  }

  fault(message: string, code: DiagnosticCode = 'invalid-expression'): LoadError {
    return new LoadError(code, message, this.place);
  }

  /** Prepares a fixed value, such as a pattern. What would fail each message is a fault here instead. */
  checked<T>(prepare: () => T): T {
    try {
      return prepare();
    } catch (error) {
      throw error instanceof JavaException ? this.fault(error.message) : error;
    }
  }

  tooDeep(deepest: number): LoadError {
    const message = `This expression nests more than ${deepest} deep (camelts.limits.simpleNesting).`;
    return this.fault(message, 'limit');
  }
}
