import type { Entry, Expr, Navigation, Parameter, SwitchCase } from './ast.js';
import { LiteralParser } from './literals.js';
import { refuse, WORD } from './scanner.js';

const CONSTANTS = new Map<string | undefined, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const NAVIGATIONS: Record<string, Navigation> = { '.': 'plain', '?.': 'safe', '*.': 'spread' };

/** What operators work on: literals, names, closures, and the chains of calls and indexes after them. */
export abstract class OperandParser extends LiteralParser {
  protected abstract expression(): Expr;
  protected abstract switchRest(isExpression: boolean): { subject: Expr; cases: SwitchCase[] };

  protected parenthesized(): Expr {
    this.expect('(');
    const inner = this.within(true, () => this.expression());
    this.expect(')');
    return inner;
  }

  protected takeParameter(): Parameter | undefined {
    this.take(/(?:final\s+)?(?:def\s|var\s)?/y);
    const type = this.attempt(() => {
      const found = this.takeType();
      return this.sees(/\.\.\.|(?!in\b)[\p{L}_$]/uy) ? found : undefined;
    });
    const isRest = this.take('...') !== undefined || type?.name === 'Object[]';
    const at = this.skip();
    const name = this.takeName();
    if (name === undefined) return undefined;
    const initial = this.take(/=(?![=~])/y) ? this.expression() : undefined;
    return { at, name, type: isRest ? undefined : type, initial, isRest };
  }

  private takeParametersUntil(end: RegExp): Parameter[] | undefined {
    return this.attempt(() =>
      this.within(true, () => {
        const parameters: Parameter[] = [];
        while (!this.take(end)) {
          const parameter =
            parameters.length === 0 || this.take(',') ? this.takeParameter() : undefined;
          if (!parameter) return undefined;
          parameters.push(parameter);
        }
        return parameters;
      }),
    );
  }

  private closureRest(at: number): Expr {
    const parameters = this.sees(/[^{}();]*?->/y, true)
      ? this.takeParametersUntil(/->/y)
      : undefined;
    return { kind: 'closure', at, parameters, body: this.blockRest() };
  }

  protected takeLambda(): Expr | undefined {
    const at = this.skip();
    if (!this.sees(/(?:(?!(?:true|false|null)\b)[a-z_]\w*|\([\w\s,.<>]*\))\s*->/y))
      return undefined;
    const parameters =
      this.takeParametersUntil(this.take('(') ? /\)\s*->/y : /->/y) ?? this.expected('parameters');
    if (this.take('{', true)) return { kind: 'closure', at, parameters, body: this.blockRest() };
    return {
      kind: 'closure',
      at,
      parameters,
      body: [{ kind: 'expression', at, value: this.expression() }],
    };
  }

  /** An item of a list or of arguments, or an entry of a map or of named arguments. */
  protected element(): Expr | Entry {
    const at = this.skip();
    if (this.take(/\*\s*:/y)) return { value: this.expression() };
    if (this.take('*')) return { kind: 'spread', at, value: this.expression() };
    const word = this.take(/[\p{L}_$][\p{L}\d_$]*(?=\s*:(?!:))/uy);
    const key: Expr = word ? { kind: 'literal', at, value: word } : this.expression();
    return this.take(':') ? { key, value: this.expression() } : key;
  }

  /** Named arguments gather in a map, which comes first. */
  protected toArguments(elements: (Expr | Entry)[], at: number): Expr[] {
    const entries = elements.filter((element): element is Entry => !('kind' in element));
    const items = elements.filter((element) => 'kind' in element);
    return entries.length > 0 ? [{ kind: 'map', at, entries }, ...items] : items;
  }

  private collectionRest(at: number): Expr {
    if (this.take(/:\s*\]/y, true)) return { kind: 'map', at, entries: [] };
    const elements = this.listUntil(']', () => this.element());
    const items = this.toArguments(elements, at);
    if (elements.every((element) => 'kind' in element)) return { kind: 'list', at, items };
    return items.length === 1
      ? (items[0] as Expr)
      : refuse('invalid-expression', 'This mixes list items with map entries.', at);
  }

  private takeArguments(): Expr[] | undefined {
    const at = this.at;
    let args = this.take('(')
      ? this.toArguments(
          this.listUntil(')', () => this.element()),
          at,
        )
      : undefined;
    while (this.take('{', args !== undefined)) (args ??= []).push(this.closureRest(this.at - 1));
    return args;
  }

  private newRest(at: number): Expr {
    const type = this.type();
    if (type.name.endsWith('[]') && this.take('{'))
      return {
        kind: 'cast',
        at,
        operator: 'as',
        type,
        value: { kind: 'list', at, items: this.listUntil('}', () => this.expression()) },
      };
    if (this.take('[')) {
      const length = this.within(true, () => this.expression());
      this.expect(']');
      if (this.sees('[') || type.name === 'byte')
        refuse(
          'unsupported',
          'Arrays of arrays or of bytes cannot be made by size. Use a list: [0] * 10.',
          at,
          3,
        );
      return { kind: 'array', at, type, length };
    }
    this.expect('(');
    const args = this.toArguments(
      this.listUntil(')', () => this.element()),
      at,
    );
    if (this.sees('{'))
      refuse('unsupported', 'Anonymous classes are not supported. Use a closure.', at, 3);
    return { kind: 'new', at, type, args };
  }

  private primary(): Expr {
    const at = this.skip(true);
    const literal = this.takeNumber() ?? this.takeString();
    if (literal) return literal;
    if (this.sees('(')) return this.parenthesized();
    if (this.take('[')) return this.collectionRest(at);
    if (this.take('{')) return this.closureRest(at);
    if (this.take('new')) return this.newRest(at);
    if (this.take('switch')) return { kind: 'switch', at, ...this.switchRest(true) };
    if (this.take(/this(?:\.&|::)/y)) return this.referenceRest(undefined);
    if (this.sees(/(?:this|super)\b/y))
      refuse('unsupported', '"this" and "super" are not supported. Use the name alone.', at, 4);
    const constant = this.take(/(?:true|false|null)(?![\w$])/y);
    if (constant) return { kind: 'literal', at, value: CONSTANTS.get(constant) };
    const name = this.takeName() ?? this.expected('a value');
    const args = this.takeArguments();
    return args
      ? { kind: 'call', at, object: undefined, name, args, navigation: 'plain' }
      : { kind: 'name', at, name };
  }

  private memberRest(object: Expr, navigation: Navigation): Expr {
    const at = this.skip(true);
    const prefix = this.takeRaw(/@/y) ?? '';
    const written =
      this.takeRaw(WORD) ??
      (this.sees('(') ? this.parenthesized() : this.takeString()) ??
      this.expected('a name');
    const fixed =
      typeof written !== 'string' && written.kind === 'literal' ? String(written.value) : written;
    const args = this.takeArguments();
    if (typeof fixed === 'string')
      return args
        ? { kind: 'call', at, object, name: fixed, args, navigation }
        : { kind: 'member', at, object, name: prefix + fixed, navigation };
    if (args) return { kind: 'call', at, object, name: '', computedName: fixed, args, navigation };
    const name: Expr = {
      kind: 'template',
      at,
      parts: [{ kind: 'literal', at, value: prefix }, fixed],
    };
    return { kind: 'member', at, object, name, navigation };
  }

  private referenceRest(object: Expr | undefined): Expr {
    const at = this.skip(true);
    return { kind: 'reference', at, object, name: this.takeRaw(WORD) ?? this.expected('a name') };
  }

  private takeSuffix(object: Expr): Expr | undefined {
    const { at } = this;
    if (this.take(/\.&|::/y)) return this.referenceRest(object);
    const dot = this.take(/[?*]?\.(?![.\d])/y, true);
    if (dot) return this.memberRest(object, NAVIGATIONS[dot] as Navigation);
    const bracket = this.take(/\?\[/y) ?? this.take('[');
    if (bracket) {
      const items = this.listUntil(']', () => this.expression());
      const index: Expr = items.length === 1 ? (items[0] as Expr) : { kind: 'list', at, items };
      return { kind: 'index', at, object, index, navigation: bracket === '[' ? 'plain' : 'safe' };
    }
    const args = this.sees('(') ? this.takeArguments() : undefined;
    return args && { kind: 'call', at, object, name: 'call', args, navigation: 'plain' };
  }

  protected operand(): Expr {
    let operand = this.primary();
    for (let next = this.takeSuffix(operand); next; next = this.takeSuffix(operand)) operand = next;
    const operator = this.take(/\+\+|--/y);
    return operator
      ? { kind: 'update', at: operand.at, operator, target: operand, isPrefix: false }
      : operand;
  }
}
