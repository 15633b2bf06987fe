import { mapOf } from '../../core/java/maps.js';
import { parseNumber } from '../../core/java/numbers.js';
import { follow, index, type Member, method, property } from './members.js';
import type { Scanner } from './scanner.js';
import { type Evaluate, isTrue, LEVELS, negate, range, type Term } from './values.js';

export interface Reference extends Term {
  readonly name: string;
  readonly members: readonly Member[];
  /** `$!name` prints nothing for a null. */
  readonly isQuiet: boolean;
}

const REFERENCE = /\$(!?)(\{\s*)?([A-Za-z_]\w*)/y;

export class ExpressionParser {
  constructor(
    private readonly scanner: Scanner,
    /** Compiles the content of a string in double quotes, which is a template itself. */
    private readonly interpolate: (content: Scanner) => Evaluate<string>,
  ) {}

  expression(): Term {
    return this.scanner.nested(() => this.binary(0));
  }

  reference(): Reference | undefined {
    const { scanner } = this;
    const start = scanner.at;
    const [, quiet, brace, name] = scanner.match(REFERENCE) ?? [];
    if (name === undefined) return undefined;
    const members: Member[] = [];
    for (let member; (member = this.member());) members.push(member);
    let evaluate = follow(name, members);
    if (brace && scanner.token(/\|/y)) {
      const [usual, alternative] = [evaluate, this.expression().evaluate];
      evaluate = (names) => {
        const value = usual(names);
        return isTrue(value) ? value : alternative(names);
      };
    }
    if (brace) scanner.expect(/\}/y, '}');
    const text = scanner.text.slice(start, scanner.at);
    return { evaluate, text, name, members, isQuiet: quiet === '!' };
  }

  /** A value without operators, as a macro takes them. */
  primary(): Term {
    const { scanner } = this;
    scanner.take(/\s*/y);
    const start = scanner.at;
    const evaluate = this.reference()?.evaluate ?? this.literal();
    return { evaluate, text: scanner.text.slice(start, scanner.at) };
  }

  private member(): Member | undefined {
    const { scanner } = this;
    if (scanner.take(/\[(?=\s*[-\d$'"(])/y)) {
      const key = this.expression().evaluate;
      scanner.expect(/\]/y, ']');
      return index(key);
    }
    const name = scanner.take(/\.[A-Za-z_]\w*/y)?.slice(1);
    if (name === undefined) return undefined;
    if (!scanner.take(/\(/y)) return property(name);
    const place = scanner.place();
    return method(
      name,
      this.listUpTo(/\)/y, ')', () => this.expression().evaluate),
      place,
    );
  }

  private listUpTo<T>(end: RegExp, closer: string, item: () => T): T[] {
    const items: T[] = [];
    if (this.scanner.token(end)) return items;
    do items.push(item());
    while (this.scanner.token(/,/y));
    this.scanner.expect(end, `a comma or ${closer}`);
    return items;
  }

  private binary(rank: number): Term {
    const level = LEVELS[rank];
    if (!level) return this.unary();
    const { scanner } = this;
    const start = scanner.at;
    let term = this.binary(rank + 1);
    for (let found; (found = level.find(([pattern]) => scanner.token(pattern)));) {
      const evaluate = found[1](term, this.binary(rank + 1));
      term = { evaluate, text: scanner.text.slice(start, scanner.at).trim() };
    }
    return term;
  }

  private unary(): Term {
    const operator = this.scanner.token(/!|not\b|-(?!\d)/y);
    if (operator === undefined) return this.primary();
    const { evaluate, text } = this.scanner.nested(() => this.unary());
    const apply = operator === '-' ? negate : (value: unknown) => !isTrue(value);
    return { evaluate: (names) => apply(evaluate(names)), text: operator + text };
  }

  private literal(): Evaluate {
    const { scanner } = this;
    if (scanner.take(/\(/y)) {
      const { evaluate } = this.expression();
      scanner.expect(/\)/y, ')');
      return evaluate;
    }
    if (scanner.take(/\[/y)) return this.list();
    if (scanner.take(/\{/y)) return this.map();
    const start = scanner.at;
    const quoted = scanner.take(/"(?:[^"]|"")*"|'(?:[^']|'')*'/y);
    if (quoted !== undefined) {
      const quote = quoted.charAt(0);
      const content = quoted.slice(1, -1).replaceAll(quote + quote, quote);
      return quote === '"' ? this.interpolate(scanner.within(content, start + 1)) : () => content;
    }
    const word = scanner.expect(/(true|false)\b|-?\d*\.?\d+([eE][+-]?\d+)?/y, 'a value');
    const value = parseNumber(word) ?? word === 'true';
    return () => value;
  }

  private list(): Evaluate {
    const items = this.listUpTo(/\]/y, ']', () => {
      const from = this.expression().evaluate;
      return { from, to: this.scanner.token(/\.\./y) ? this.expression().evaluate : undefined };
    });
    const { from, to } = items[0] ?? {};
    if (items.length === 1 && from && to) return (names) => range(from(names), to(names));
    if (items.some((item) => item.to)) this.scanner.fail('A range stands alone in its brackets');
    return (names) => items.map((item) => item.from(names));
  }

  private map(): Evaluate {
    const entries = this.listUpTo(/\}/y, '}', () => {
      const key = this.expression().evaluate;
      this.scanner.expect(/:/y, ':');
      return { key, value: this.expression().evaluate };
    });
    return (names) => mapOf(entries.map(({ key, value }) => [key(names), value(names)] as const));
  }
}
