import type { Expr } from './ast.js';
import { OperandParser } from './operands.js';
import { refuse } from './scanner.js';

/** From the loosest to the tightest. */
const LEVELS = [
  /\|\|/y,
  /&&/y,
  /\|(?![|=])/y,
  /\^(?!=)/y,
  /&(?![&=])/y,
  /==?~/y,
  /===|!==|==(?!~)|!=|<=>/y,
  /<=(?!>)|>=|<(?![<=]|\.\.)|>(?![>=])|(?:!?instanceof|!?in|as)(?![\w$])/y,
  /(?:<<|>>>|>>)(?![=>])|<?\.\.<?/y,
  /\+(?![+=])|-(?![-=>])/y,
  /\*(?![*=.])|[/%](?!=)/y,
];
// At the start of a line, these begin a new statement.
const SAME_LINE_ONLY = /[-+/]/y;
const ASSIGNMENT = /(?:\*\*|<<|>>>|>>|[-+*/%&|^?])?=(?![=~])/y;

export abstract class ExpressionParser extends OperandParser {
  protected expression(): Expr {
    return this.nested(() => this.takeLambda() ?? this.assignment());
  }

  private assignment(): Expr {
    const target = this.conditional();
    const operator = this.take(ASSIGNMENT);
    if (!operator) return target;
    return {
      kind: 'assign',
      at: target.at,
      operator: operator.slice(0, -1),
      target,
      value: this.expression(),
    };
  }

  protected conditional(): Expr {
    const test = this.binary(0);
    const { at } = test;
    const rest = (): Expr => this.nested(() => this.conditional());
    if (this.take('?:', true))
      return { kind: 'binary', at, operator: '?:', left: test, right: rest() };
    if (!this.take(/\?(?!=)/y, true)) return test;
    const then = this.expression();
    this.expect(':');
    return { kind: 'conditional', at, test, then, otherwise: rest() };
  }

  private binary(level: number): Expr {
    const operators = LEVELS[level];
    if (!operators) return this.signed();
    let left = this.binary(level + 1);
    for (;;) {
      const operator =
        this.take(operators) ??
        (this.sees(SAME_LINE_ONLY, true) ? undefined : this.take(operators, true));
      if (operator === undefined) return left;
      const at = this.at - operator.length;
      if (operator === 'as' || operator === 'instanceof' || operator === '!instanceof')
        left = { kind: 'cast', at, operator, type: this.type(), value: left };
      else if (operator.includes('..'))
        left = { kind: 'range', at, operator, from: left, to: this.binary(level + 1) };
      else left = { kind: 'binary', at, operator, left, right: this.binary(level + 1) };
    }
  }

  private signed(): Expr {
    const at = this.skip(true);
    const operator = this.take(/\+\+|--|[+-]/y);
    if (operator === undefined) return this.power();
    const operand = this.nested(() => this.signed());
    return operator.length > 1
      ? { kind: 'update', at, operator, target: operand, isPrefix: true }
      : { kind: 'unary', at, operator, operand };
  }

  private power(): Expr {
    let left = this.prefixed();
    while (this.take(/\*\*(?!=)/y))
      left = { kind: 'binary', at: left.at, operator: '**', left, right: this.prefixed() };
    return left;
  }

  private prefixed(): Expr {
    const at = this.skip(true);
    if (this.sees(/[+-]/y)) return this.signed();
    const operator = this.take(/[!~]/y);
    if (operator)
      return { kind: 'unary', at, operator, operand: this.nested(() => this.prefixed()) };
    if (this.sees(/\([A-Z][A-Z\d_]*\)[ \t]*[+-](?![+=-])/y))
      refuse('invalid-expression', 'Groovy reads this as a cast. Drop the parentheses.', at);
    const type = this.attempt(() => {
      const found = this.take('(') ? this.takeType() : undefined;
      const follows = /[a-z]/.test(found?.name ?? '')
        ? /(?!(?:in|as|instanceof)\b)[\w$"'([~+-]|!(?!=)/y
        : /(?!)/y;
      return found && this.take(')') && this.sees(follows) ? found : undefined;
    });
    return type
      ? { kind: 'cast', at, operator: 'cast', type, value: this.nested(() => this.prefixed()) }
      : this.operand();
  }
}
