import type { Exchange } from '../../core/exchange.js';
import { isNumber } from '../../core/java/numbers.js';
import { LoadError } from '../../core/problems.js';
import { EACH, type Path, parsePath } from '../../support/params/paths.js';
import { parseReference, referenceReader } from '../../support/params/references.js';
import { ExactNumber, exactOf, parameterText } from '../../support/params/values.js';
import type { Notation } from '../media.js';
import { follow, plainOf, WRONG_SHAPE } from './navigation.js';

/** Where a walk through a document stands: the current element of each list, outermost first. */
export interface Cursor {
  readonly exchange: Exchange;
  readonly notation: Notation;
  readonly elements: unknown[];
}

export interface Filter {
  readonly matches: (cursor: Cursor) => boolean;
  /** The innermost list that it looks at, whose elements it therefore keeps or drops. */
  readonly level: number;
}

type Term = (cursor: Cursor) => unknown;

const TOKEN =
  /\s*(&&|\|\||[=!<>]=|[<>!()]|'[^']*'|"[^"]*"|\$\{[^}]*\}|(?:\['[^']*'\]|[^\s&|=!<>()'"])+|\S|$)/y;
const CONSTANTS = new Map([
  ['null', null],
  ['true', true],
  ['false', false],
]);
const COMPARISONS = new Map<string, (order: number) => boolean>([
  ['==', (order) => order === 0],
  ['!=', (order) => order !== 0],
  ['<', (order) => order < 0],
  ['<=', (order) => order <= 0],
  ['>', (order) => order > 0],
  ['>=', (order) => order >= 0],
]);
const DEEPEST_NESTING = 100;

const holds = (value: unknown): boolean => value === true || value === 'true';

/** NaN if the two cannot be compared. Beside a number, and for `<` and `>`, text may be a number. */
function compare(left: unknown, right: unknown, isOrdering: boolean): number {
  if (left === null || right === null) return left === right && !isOrdering ? 0 : NaN;
  const besideNumber = isNumber(left) || isNumber(right);
  if (besideNumber || isOrdering) {
    const [a, b] = [left, right].map((side) =>
      exactOf(typeof side === 'string' ? side.trim() : side),
    );
    if (a && b) return a.compare(b);
    if (besideNumber) return NaN;
  }
  const [a, b] = [parameterText(left), parameterText(right)];
  return a === b ? 0 : a < b ? -1 : 1;
}

/** Compiles `kind == 'Tariff' && amount > 0` for the lists of a path. */
export function compileWhere(text: string, path: Path): Filter {
  return new WhereParser(text, path).filter();
}

class WhereParser {
  private token = '';
  private end = 0;
  private depth = 0;
  private level = -1;
  /** The name of each list on the path. */
  private readonly lists: unknown[];

  constructor(
    private readonly text: string,
    private readonly path: Path,
  ) {
    this.lists = path.flatMap((segment, at) => (segment === EACH ? [path[at - 1]] : []));
    this.advance();
  }

  filter(): Filter {
    const term = this.either();
    if (this.token !== '') this.fail(this.token === '=' ? '==' : 'an operator such as == or &&');
    const level = this.level < 0 ? this.lists.length - 1 : this.level;
    return { matches: (cursor) => holds(term(cursor)), level };
  }

  private advance(): string {
    const passed = this.token;
    TOKEN.lastIndex = this.end;
    this.token = TOKEN.exec(this.text)?.[1] ?? '';
    this.end = TOKEN.lastIndex;
    return passed;
  }

  private take(token: string): boolean {
    return this.token === token && this.advance() === token;
  }

  private fail(expected: string): never {
    const { length } = this.token;
    const message = `"where" needs ${expected} ${length > 0 ? `in place of ${this.token}` : 'at its end'}.`;
    throw new LoadError('invalid-expression', message, { offset: this.end - length, length });
  }

  private either(): Term {
    const terms = [this.both()];
    while (this.take('||')) terms.push(this.both());
    return terms.length === 1 ? (terms[0] as Term) : (at) => terms.some((term) => holds(term(at)));
  }

  private both(): Term {
    const terms = [this.comparison()];
    while (this.take('&&')) terms.push(this.comparison());
    return terms.length === 1 ? (terms[0] as Term) : (at) => terms.every((term) => holds(term(at)));
  }

  private comparison(): Term {
    const left = this.operand();
    const accepts = COMPARISONS.get(this.token);
    if (!accepts) return left;
    const isOrdering = /[<>]/.test(this.advance());
    const right = this.operand();
    return (cursor) => accepts(compare(left(cursor), right(cursor), isOrdering));
  }

  private operand(): Term {
    if (++this.depth > DEEPEST_NESTING) this.fail('less nesting');
    let term: Term;
    if (this.take('!')) {
      const inner = this.operand();
      term = (cursor) => !holds(inner(cursor));
    } else if (this.take('(')) {
      term = this.either();
      if (!this.take(')')) this.fail(')');
    } else term = this.value();
    this.depth--;
    return term;
  }

  private value(): Term {
    const { token } = this;
    const offset = this.end - token.length;
    if (/^(?:[&|=!<>)]|['"]?$)/.test(token)) this.fail('a field, a number or quoted text');
    this.advance();
    if (token.startsWith('${')) {
      const read = referenceReader(parseReference(token.slice(2, -1), offset + 2));
      return ({ exchange }) => read(exchange);
    }
    const constant = /^['"]/.test(token) ? token.slice(1, -1) : ExactNumber.read(token);
    if (constant !== undefined) return () => constant;
    return CONSTANTS.has(token) ? () => CONSTANTS.get(token) : this.field(token, offset);
  }

  private field(token: string, offset: number): Term {
    const written = parsePath(token, offset);
    const named = this.lists.lastIndexOf(written[0]);
    // The name of a list alone is its element, where that is a plain value.
    const namesList = named >= 0 && (written.length > 1 || this.path.at(-1) === EACH);
    const level = namesList ? named : this.lists.length - 1;
    const rest = namesList ? written.slice(written[1] === EACH ? 2 : 1) : written;
    if (rest.includes(EACH)) {
      const where = { offset, length: token.length };
      throw new LoadError(
        'invalid-expression',
        '"where" compares single values, not lists.',
        where,
      );
    }
    this.level = Math.max(this.level, level);
    return ({ elements, notation }) => {
      const value = plainOf(follow(elements[level], rest, notation), notation);
      return value === WRONG_SHAPE ? null : value;
    };
  }
}
