import { andThen } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { type Expression, withValue } from '../../core/processor.js';
import { referenceReader } from '../../support/params/references.js';
import { checkSpelling } from '../../support/params/spelling.js';
import { exactOf, parameterText } from '../../support/params/values.js';
import { compileCall, type Compiler } from './compile-call.js';
import { evaluateAll } from './evaluate.js';
import { calculated } from './kinds.js';
import { numberOf, operationOf, truthOf } from './operators.js';
import { Sizes } from './sizes.js';
import type { Term } from './syntax.js';

function join(values: readonly unknown[]): string {
  let text = '';
  for (const value of values) text += parameterText(value);
  return text;
}

/** Turns the terms of one formula into closures. An absent value is always null. */
export class FormulaCompiler implements Compiler {
  readonly sizes: Sizes;

  constructor(
    private readonly source: string,
    readonly context: RouteContext,
  ) {
    this.sizes = new Sizes(context);
  }

  // Only references are quoted, since other text in a formula may be a key.
  label(term: Term): string {
    if (term.type === 'call') return `${term.callee.name}(...)`;
    if (term.type === 'reference') return this.source.slice(term.offset, term.offset + term.length);
    return `the value at character ${term.offset + 1} of the formula`;
  }

  async compile(term: Term): Promise<Expression> {
    switch (term.type) {
      case 'fixed':
        return () => term.value;
      case 'reference':
        if (term.reference.kind === 'parameter') {
          const { offset, length } = term;
          checkSpelling(this.context, String(term.reference.path[0]), { offset, length });
        }
        return referenceReader(term.reference);
      case 'call':
        return compileCall(term, this);
      case 'unary':
        return this.unary(term);
      case 'binary':
        return this.binary(term);
      case 'text':
      case 'list': {
        const parts: Expression[] = [];
        for (const part of term.parts) parts.push(await this.compile(part));
        if (term.type === 'list') return (exchange) => evaluateAll(parts, exchange);
        return (exchange) => andThen(evaluateAll(parts, exchange), join);
      }
    }
  }

  private async unary({
    operator,
    operand,
  }: Extract<Term, { type: 'unary' }>): Promise<Expression> {
    const label = this.label(operand);
    if (operator !== '!') this.checkNumber(operand);
    return withValue(await this.compile(operand), (_, value) => {
      if (operator === '!') return !truthOf(value, label);
      const number = numberOf(value, label);
      return calculated(operator === '-' ? number.negated() : number);
    });
  }

  private async binary(term: Extract<Term, { type: 'binary' }>): Promise<Expression> {
    const { operator } = term;
    const [leftLabel, rightLabel] = [this.label(term.left), this.label(term.right)];
    if ('+-*/%'.includes(operator))
      for (const side of [term.left, term.right]) this.checkNumber(side);
    const left = await this.compile(term.left);
    const right = await this.compile(term.right);
    if (operator === '&&' || operator === '||') {
      const decisive = operator === '||';
      const rest = withValue(right, (_, value) => truthOf(value, rightLabel));
      return withValue(left, (exchange, value) =>
        truthOf(value, leftLabel) === decisive ? decisive : rest(exchange),
      );
    }
    const operate = operationOf(operator, leftLabel, rightLabel);
    return withValue(left, (exchange, first) => {
      const second = right(exchange);
      return second instanceof Promise
        ? second.then((arrived) => operate(first, arrived))
        : operate(first, second);
    });
  }

  private checkNumber(term: Term): void {
    if (term.type !== 'fixed' || exactOf(term.value)) return;
    const message = 'Arithmetic needs a number here. To join text, leave out the =: ${a}-${b}.';
    throw new LoadError('invalid-expression', message, {
      offset: term.offset,
      length: term.length,
    });
  }
}
