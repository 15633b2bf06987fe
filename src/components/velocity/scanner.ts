import { expressionNesting } from '../../core/java/limits.js';
import type { DiagnosticCode } from '../../core/problems.js';
import { LoadError } from '../../core/problems.js';
import { fileAndLine, type SourceFile } from '../../core/source.js';

/** A place in a template, or in a string within it, which starts at `base` in the file. */
export class Scanner {
  at = 0;

  constructor(
    readonly file: SourceFile,
    private readonly deepest: number,
    readonly text = file.text,
    readonly base = 0,
    private depth = 0,
  ) {}

  /** A scanner for the content of the string that starts at `offset`. */
  within(text: string, offset: number): Scanner {
    return new Scanner(this.file, this.deepest, text, this.base + offset, this.depth);
  }

  take(pattern: RegExp): string | undefined {
    return this.match(pattern)?.[0];
  }

  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text) ?? undefined;
    this.at += found?.[0].length ?? 0;
    return found;
  }

  /** As `take`, after any white space. */
  token(pattern: RegExp): string | undefined {
    const { at } = this;
    this.take(/\s*/y);
    const found = this.take(pattern);
    if (found === undefined) this.at = at;
    return found;
  }

  expect(pattern: RegExp, what: string): string {
    return this.token(pattern) ?? this.fail(`Expected ${what}`);
  }

  nested<T>(read: () => T): T {
    if (++this.depth > this.deepest)
      this.fail(
        `It nests deeper than the limit of ${this.deepest} (${expressionNesting.key})`,
        this.at,
        'limit',
      );
    const result = read();
    this.depth--;
    return result;
  }

  /** Names the present place, for a failure while rendering. */
  place(): () => string {
    const at = { file: this.file, offset: this.base + this.at, length: 1 };
    return () => fileAndLine(at);
  }

  fail(reason: string, offset = this.at, code: DiagnosticCode = 'invalid-resource'): never {
    throw new LoadError(code, `Faulty template: ${reason}.`, {
      at: { file: this.file, offset: this.base + offset, length: 1 },
    });
  }
}
