import type { Expression, Predicate } from '../../core/processor.js';
import { didYouMean } from '../../core/suggest.js';
import { comparisonNamed, COMPARISON_NAMES } from './comparisons.js';
import type { Compiler, Found } from './compiler.js';
import { literalValue } from './literals.js';
import { type Span, unescape } from './span.js';
import { compileTemplate } from './template.js';
import { asPredicate, choose, constant, type Link, pipe } from './terms.js';
import { withValueOperators } from './value-operators.js';

/*
 * expression = logic [ "?" expression ":" expression ]
 * logic      = comparison { ("&&" | "||") comparison }     left to right, with no precedence
 * comparison = value [ operator value ]
 * value      = operand { "++" | "--" | ("?:" | "~>" | "?~>") operand }
 */

const NEXT_WORD = /\s+((?:not |starts |ends )?\S+)/y;
const INNER_OPERATOR =
  /\s(?:(?:[=!<>]=|!?[=~]~|[<>?]|\?:|\??~>|&&|\|\|)\s|!?(?:contains|regex|in|is|range|startsWith|endsWith)\s+['"$\d])/y;

/** Whether the text of a function is a condition or a choice: `header.n > 0 ? 'a' : 'b'`. */
export function hasOperator(span: Span): boolean {
  const startsOperator = (character: string, index: number): boolean =>
    character <= ' ' && span.match(INNER_OPERATOR, index) !== null;
  return span.findOutermost(startsOperator) >= 0;
}

/**
 * As in Camel, a backslash in the quoted text of a `whole` predicate is no escape.
 * `within` a function's braces an operand may be a function with no braces of its own.
 */
type Place = 'whole' | 'argument' | 'within';

export function compilePredicate(compiler: Compiler, span: Span, place: Place): Predicate {
  const parser = new ConditionParser(compiler, span.trim(), place);
  return parser.truthOf(parser.whole());
}

export function compileInnerExpression(compiler: Compiler, span: Span): Expression {
  return new ConditionParser(compiler, span, 'within').whole();
}

class ConditionParser {
  private at = 0;
  private readonly booleans = new Set<Expression>();

  constructor(
    private readonly compiler: Compiler,
    private readonly span: Span,
    private readonly place: Place,
  ) {}

  whole(): Expression {
    const term = this.expression();
    if (this.at < this.span.length) throw this.unexpected();
    return term;
  }

  truthOf(term: Expression): Predicate {
    return this.booleans.has(term) ? (term as Predicate) : asPredicate(term);
  }

  private expression(): Expression {
    const test = this.logic();
    if (!this.take('?')) return test;
    return this.compiler.deeper(this.span.slice(this.at), () => {
      const ifTrue = this.expression();
      if (this.take(':')) return choose(this.truthOf(test), ifTrue, this.expression());
      throw this.word(this.at).fault('A "?" needs its ":", with spaces around it.');
    });
  }

  private logic(): Expression {
    const first = this.comparison();
    const links: Link<boolean>[] = [];
    for (let operator; (operator = this.take('&&') ?? this.take('||'));) {
      const next = this.truthOf(this.comparison());
      links.push(
        operator === '&&'
          ? (holds, exchange) => holds && next(exchange)
          : (holds, exchange) => holds || next(exchange),
      );
    }
    return links.length === 0 ? first : this.boolean(pipe(this.truthOf(first), links));
  }

  private comparison(): Expression {
    const left = this.value();
    const [spaced = '', name = ''] = this.span.match(NEXT_WORD, this.at) ?? [];
    const compare = comparisonNamed(name);
    if (!compare) return left;
    this.at += spaced.length;
    const start = this.at;
    const right = this.value();
    return this.boolean(compare(left, right, this.span.slice(start, this.at).trim()));
  }

  private value(): Expression {
    const first = this.operand(this.word(this.at).start - this.span.start);
    const { term, end } = withValueOperators(this.span, first, this.compiler, (index) =>
      this.operand(index),
    );
    this.at = end;
    return term;
  }

  private operand(index: number): Found {
    const { compiler, span } = this;
    const reference = compiler.reference(span, index);
    if (reference) return reference;
    const quoteEnd = span.quoteEnd(index);
    if (quoteEnd !== undefined) {
      const quoted = span.slice(index, quoteEnd).unquote();
      const readText = this.place === 'whole' ? String : unescape;
      return { term: compileTemplate(compiler, quoted, readText), end: quoteEnd };
    }
    const word = this.word(index);
    const { text } = word;
    const end = index + word.length;
    const literal = /^-?\d+\.\.-?\d+$/.test(text) ? text : literalValue(text);
    if (literal !== undefined) return { term: constant(literal), end };
    if (this.place === 'within' && /^[a-z]/i.test(text)) return { term: compiler.call(word), end };
    throw word.fault(whyNoOperand(text));
  }

  private boolean(term: Predicate): Predicate {
    this.booleans.add(term);
    return term;
  }

  private take(operator: string): string | undefined {
    const [spaced = '', name] = this.span.match(NEXT_WORD, this.at) ?? [];
    if (name !== operator) return undefined;
    this.at += spaced.length;
    return name;
  }

  /** From the next character that is not white space, up to the next that is. */
  private word(from: number): Span {
    const start = from + (this.span.match(/\s*/y, from)?.[0].length ?? 0);
    const end = this.span.findOutermost((character) => /\s/.test(character), start);
    return this.span.slice(start, end < 0 ? undefined : end);
  }

  private unexpected(): Error {
    const word = this.word(this.at);
    const { text } = word;
    if (/^[=!<>~&|]/.test(text) && (word.start === this.span.start + this.at || /\w|'/.test(text)))
      return word.fault('An operator needs a space on each side.');
    const meant = MISTAKEN.get(text);
    const hint = meant ? ` Did you mean "${meant}"?` : didYouMean(text, COMPARISON_NAMES);
    return word.fault(`An operator or the end is expected here, not "${text}".${hint}`);
  }
}

const MISTAKEN = new Map(
  Object.entries({ and: '&&', or: '||', '&': '&&', '|': '||', '=': '==', '===': '==', '<>': '!=' }),
);

function whyNoOperand(text: string): string {
  if (text === '') return 'A value is missing here.';
  if (/^['"]/.test(text)) return 'This quote is never closed.';
  if (text.startsWith('(')) return 'Simple has no parentheses: && and || apply from left to right.';
  if (text.startsWith('!')) return 'Simple has no "!" before a value. Write ${not(...)}.';
  return `"${text}" is not a value. Put text in quotes, and a function in \${ }.`;
}
