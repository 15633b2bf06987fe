import { expressionNesting } from '../../../core/java/limits.js';
import { type DiagnosticCode, LoadError } from '../../../core/problems.js';
import type { TypeName } from './ast.js';

export const WORD = /[\p{L}_$][\p{L}\d_$]*/uy;
const SPACE = /(?:[ \t\f]|\\\r?\n|\/\/.*|\/\*[^]*?\*\/)*/y;
const SPACE_AND_LINES = /(?:\s|\\\r?\n|\/\/.*|\/\*[^]*?\*\/)*/y;
const TYPE =
  /(?:(?:[a-z_]\w*\.)*[A-Z]\w*(?:\.[A-Z]\w*)*|int|long|short|byte|double|float|boolean|char|void)(?![\w$])/y;
const GENERICS = /<[\w\s.,?[\]<>]*?>(?![\s,]*[>,])(?=\s*[\w()[.;\]]|\s*$)/y;

export const KEYWORDS = new Set(
  `as assert break case catch class continue def default do else enum extends false final finally for if
  implements import in instanceof interface new null package return super switch this throw throws true try
  while`.split(/\s+/),
);

export function refuse(code: DiagnosticCode, message: string, offset: number, length = 1): never {
  throw new LoadError(code, message, { offset, length });
}

/** Reads a script's characters. There is no token list, since `/` and `$` depend on where they stand. */
export class Scanner {
  protected at = 0;
  /** Within round and square brackets, a line break ends nothing. */
  private ignoresLines = false;
  private depth = 0;

  constructor(
    protected readonly text: string,
    private readonly deepest: number,
  ) {}

  /** Takes what matches right here. */
  protected takeRaw(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text)?.[0];
    if (match !== undefined) this.at += match.length;
    return match;
  }

  /** Skips white space and comments, and gives the offset after them. */
  protected skip(overLines = this.ignoresLines): number {
    this.takeRaw(overLines ? SPACE_AND_LINES : SPACE);
    return this.at;
  }

  /** Takes a mark or pattern after any white space; if it is not there, takes nothing. */
  protected take(wanted: string | RegExp, overLines = this.ignoresLines): string | undefined {
    const start = this.at;
    this.skip(overLines);
    if (typeof wanted !== 'string') {
      const match = this.takeRaw(wanted);
      if (match !== undefined) return match;
    } else if (this.text.startsWith(wanted, this.at)) {
      this.at += wanted.length;
      if (!/\w$/.test(wanted) || !/[\p{L}\d_$]/u.test(this.text.charAt(this.at))) return wanted;
    }
    this.at = start;
    return undefined;
  }

  protected sees(wanted: string | RegExp, overLines = this.ignoresLines): boolean {
    const start = this.at;
    const found = this.take(wanted, overLines);
    this.at = start;
    return found !== undefined;
  }

  protected expect(mark: string): void {
    if (this.take(mark, true) === undefined) this.expected(`"${mark}"`);
  }

  protected takeName(): string | undefined {
    const start = this.at;
    const word = this.take(WORD);
    if (word === undefined || !KEYWORDS.has(word)) return word;
    this.at = start;
    return undefined;
  }

  protected name(): string {
    return this.takeName() ?? this.expected('a name');
  }

  protected takeType(): TypeName | undefined {
    const base = this.take(TYPE);
    if (base === undefined) return undefined;
    const at = this.at - base.length;
    this.takeRaw(GENERICS);
    return { at, name: this.takeRaw(/(?:\[\])+/y) ? `${base}[]` : base };
  }

  protected type(): TypeName {
    return this.takeType() ?? this.expected('a class name');
  }

  /** Tries one reading; if that gives undefined, goes back to where it began. */
  protected attempt<T>(read: () => T | undefined): T | undefined {
    const start = this.at;
    const result = read();
    if (result === undefined) this.at = start;
    return result;
  }

  protected within<T>(ignoresLines: boolean, read: () => T): T {
    const outer = this.ignoresLines;
    this.ignoresLines = ignoresLines;
    try {
      return this.nested(read);
    } finally {
      this.ignoresLines = outer;
    }
  }

  protected nested<T>(read: () => T): T {
    if (this.depth >= this.deepest)
      refuse('limit', `The script nests too deeply (${expressionNesting.key}).`, this.at);
    this.depth++;
    try {
      return read();
    } finally {
      this.depth--;
    }
  }

  /** Items between commas, up to the closing mark. */
  protected listUntil<T>(closer: string, read: () => T): T[] {
    return this.within(true, () => {
      const items: T[] = [];
      while (!this.take(closer)) {
        items.push(read());
        if (!this.take(',') && !this.sees(closer)) this.expected(`"," or "${closer}"`);
      }
      return items;
    });
  }

  protected expected(what: string): never {
    const at = this.skip(true);
    const found = this.takeRaw(/\w+|[^]/uy);
    const instead = found === undefined ? 'the script ends' : `found "${found}"`;
    return refuse(
      'invalid-expression',
      `Expected ${what}, but ${instead}.`,
      Math.max(0, Math.min(at, this.text.length - 1)),
      found?.length,
    );
  }
}
