import { DEFAULT_EXPRESSION_DEPTH, expressionNesting } from '../../core/java/limits.js';
import { parseJson } from '../../core/java/json.js';
import { parseNumber } from '../../core/java/numbers.js';
import { wholeRegex } from '../../core/java/regex.js';
import { type DiagnosticCode, LoadError } from '../../core/problems.js';
import type { Condition, Operand, Path, Pieces, Segment } from './ast.js';
import { FUNCTIONS } from './functions.js';
import { OPERATORS } from './operators.js';

const ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const OPERATOR = /[=!]==?|[<>]=?|=~|[a-z]+/iy;
const NAME = /(?:[^\s.[($]|\$(?!\{|simple\{))+/y;
const NAME_IN_FILTER = /(?:[^\s.[\]()<>=!~&|,$]|\$(?!\{|simple\{))+/y;

/** Reads a path in the dialect of Jayway JsonPath, which Camel uses. */
export class PathParser {
  /** The Simple functions within the text. The tree names them by their place in this list. */
  readonly simple: string[] = [];
  private at = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly allowSimple: boolean,
    private readonly deepest = DEFAULT_EXPRESSION_DEPTH,
  ) {}

  whole(): Path {
    if (this.allowSimple && /^\$(simple)?\{[^{}]*\}$/.test(this.text)) {
      const message = 'A message cannot supply a whole path. Write it here: $.${header.field}';
      throw new LoadError('unsupported', message);
    }
    const isRooted = /^(\$(?!\{)|@)/.test(this.text);
    if (isRooted) this.at++;
    const segments = this.segments(false, isRooted ? [] : this.afterDot(false));
    if (this.at < this.text.length) this.fail('Expected . or [');
    return { text: this.text, relative: false, segments };
  }

  private segments(inFilter: boolean, segments: Segment[]): Segment[] {
    for (;;) {
      if (this.take(/\./y)) segments.push(...this.afterDot(inFilter));
      else if (this.take(/\[\s*/y)) segments.push(this.bracket());
      else return segments;
    }
  }

  private afterDot(inFilter: boolean): Segment[] {
    const scan: Segment[] = this.take(/\./y) ? [{ kind: 'scan' }] : [];
    if (this.text[this.at] === '[') return scan;
    if (this.take(/\*/y)) return [...scan, { kind: 'wildcard' }];
    const start = this.at;
    const name = this.pieces(() => this.take(inFilter ? NAME_IN_FILTER : NAME));
    if (name.length === 0) this.fail('Expected a name, * or [');
    if (this.text[this.at] !== '(') return [...scan, { kind: 'names', names: [name] }];
    const called = this.text.slice(start, this.at++);
    if (!FUNCTIONS.has(called))
      this.fail(`${called} is none of the functions ${[...FUNCTIONS.keys()].join(', ')}`, start);
    if (scan.length > 0) this.fail('Expected a name after ..', start);
    return [{ kind: 'call', name: called, args: this.operands(/\s*\)/y, ')') }];
  }

  private bracket(): Segment {
    const segment = this.selector();
    this.expect(/\s*\]/y, ']');
    return segment;
  }

  private selector(): Segment {
    if (this.take(/\*/y)) return { kind: 'wildcard' };
    if (this.take(/\?\s*\(/y)) return { kind: 'filter', condition: this.enclosed() };
    if (/['"]/.test(this.text.charAt(this.at))) {
      const names: Pieces[] = [];
      do names.push(this.quoted());
      while (this.take(/\s*,\s*/y));
      return { kind: 'names', names };
    }
    const from = this.index();
    if (this.take(/\s*:\s*/y)) {
      const to = this.index();
      if (!from && !to) this.fail('A slice needs a start or an end');
      if (!this.take(/\s*:\s*1\b/y) && this.text[this.at] === ':')
        this.fail('A slice cannot have a step');
      return { kind: 'slice', from, to };
    }
    const indexes = [from ?? this.fail('Expected a quoted name, an index, * or ?(')];
    while (this.take(/\s*,\s*/y)) indexes.push(this.index() ?? this.fail('Expected an index'));
    return { kind: 'indexes', indexes };
  }

  private index(): Pieces | undefined {
    const index = this.slot() ?? this.take(/-?\d+/y);
    return index === undefined ? undefined : [index];
  }

  /** A condition, up to and with its closing parenthesis. */
  private enclosed(): Condition {
    const all = (): Condition => this.joined('and', /\s*&&/y, () => this.condition());
    const condition = this.joined('or', /\s*\|\|/y, all);
    this.expect(/\s*\)/y, '&&, || or )');
    return condition;
  }

  private joined(kind: 'and' | 'or', mark: RegExp, part: () => Condition): Condition {
    const parts: [Condition, ...Condition[]] = [part()];
    while (this.take(mark)) parts.push(part());
    return parts.length === 1 ? parts[0] : { kind, parts };
  }

  private condition(): Condition {
    if (this.take(/\s*!/y)) return { kind: 'not', condition: this.nested(() => this.condition()) };
    if (this.take(/\s*\(/y)) return this.nested(() => this.enclosed());
    const left = this.operand();
    this.take(/\s*/y);
    const start = this.at;
    const operator = this.take(OPERATOR)?.toLowerCase();
    if (operator === undefined && left.kind === 'path' && this.text[start] !== '=')
      return { kind: 'exists', path: left.path };
    if (operator === undefined || !OPERATORS.has(operator))
      this.fail(`Expected one of ${[...OPERATORS.keys()].join(' ')}`, start);
    return { kind: 'compare', operator, left, right: this.operand() };
  }

  private operand(): Operand {
    this.take(/\s*/y);
    const start = this.at;
    const slot = this.slot();
    if (slot !== undefined) return { kind: 'simple', slot };
    const first = this.text.charAt(start);
    if (first === "'" || first === '"') return { kind: 'text', pieces: this.quoted() };
    if (first === '/') return this.pattern();
    if (first === '{') return { kind: 'value', value: this.object() };
    if (this.take(/\[/y)) return { kind: 'list', items: this.operands(/\s*\]/y, ']') };
    if (this.take(/[@$]/y)) {
      const segments = this.nested(() => this.segments(true, []));
      const text = this.text.slice(start, this.at);
      return { kind: 'path', path: { text, relative: first === '@', segments } };
    }
    const word =
      this.take(/(true|false|null)\b|-?\d+(\.\d+)?([eE][+-]?\d+)?/y) ??
      this.fail('Expected a path, a number or text in quotes');
    return { kind: 'value', value: parseNumber(word) ?? parseJson(word) };
  }

  private operands(end: RegExp, closer: string): Operand[] {
    const items: Operand[] = [];
    if (this.take(end)) return items;
    do items.push(this.nested(() => this.operand()));
    while (this.take(/\s*,/y));
    this.expect(end, `a comma or ${closer}`);
    return items;
  }

  private pattern(): Operand {
    const start = this.at++;
    const pieces = this.pieces(() => this.take(/(?:[^/\\$]|\\.)+|\$/y));
    const flags = this.expect(/\/[imsxuUd]*/y, '/').replace(/[^imsx]/g, '');
    try {
      wholeRegex(pieces.map((piece) => (typeof piece === 'string' ? piece : 'x')).join(''), flags);
    } catch (error) {
      this.fail((error as Error).message, start);
    }
    return { kind: 'pattern', pieces, flags };
  }

  private object(): unknown {
    const start = this.at;
    const written = this.braces();
    try {
      return parseJson(written, { allowSingleQuotes: true, allowUnquotedNames: true });
    } catch (error) {
      return this.fail((error as Error).message, start);
    }
  }

  private quoted(): Pieces {
    const quote = this.expect(/['"]/y, 'a quote');
    const plain = quote === '"' ? /[^"\\$]+|\$/y : /[^'\\$]+|\$/y;
    const pieces = this.pieces(() => {
      const escape = this.take(/\\(u[\da-fA-F]{4}|.)/y)?.slice(1);
      if (escape === undefined) return this.take(plain);
      if (escape.length === 1) return ESCAPES[escape] ?? escape;
      return String.fromCharCode(parseInt(escape.slice(1), 16));
    });
    this.expect(/['"]/y, 'a closing quote');
    return pieces;
  }

  private pieces(fixed: () => string | undefined): Pieces {
    const pieces: (string | number)[] = [];
    for (let piece; (piece = this.slot() ?? fixed()) !== undefined;) pieces.push(piece);
    return pieces;
  }

  private slot(): number | undefined {
    const opener = this.allowSimple ? this.take(/\$(simple)?(?=\{)/y) : undefined;
    return opener === undefined ? undefined : this.simple.push(opener + this.braces()) - 1;
  }

  private braces(): string {
    const start = this.at;
    for (let open = 0; this.at < this.text.length;) {
      const char = this.text[this.at++];
      if (char === '{') open++;
      else if (char === '}' && --open === 0) return this.text.slice(start, this.at);
    }
    return this.fail('This { is never closed', start);
  }

  private nested<T>(read: () => T): T {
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

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private expect(pattern: RegExp, what: string): string {
    return this.take(pattern) ?? this.fail(`Expected ${what}`);
  }

  private fail(
    reason: string,
    offset = this.at,
    code: DiagnosticCode = 'invalid-expression',
  ): never {
    throw new LoadError(code, `Faulty JSONPath. ${reason}.`, {
      offset: Math.max(0, Math.min(offset, this.text.length - 1)),
    });
  }
}
