import type {
  Catch,
  Expr,
  FunctionNode,
  Import,
  Parameter,
  ScriptNode,
  Statement,
  SwitchCase,
  TypeName,
} from './ast.js';
import { ExpressionParser } from './expressions.js';
import { refuse } from './scanner.js';

const END_OF_STATEMENT = /[;\r\n}]|$/y;
const END_OF_CASE = /case\b|default\b|\}/y;
const MODIFIERS =
  /(?:(?:def|var|final|static|private|public|protected)(?![\w$])[ \t]*)+(?![ \t=.])/y;
const COMMAND_ARGUMENT = /(?!(?:else|case|default)\b)[\p{L}\d_$"'!]/uy;

class ScriptParser extends ExpressionParser {
  script(): ScriptNode {
    const script: ScriptNode = { imports: [], functions: [], body: [] };
    this.takeRaw(/#!.*/y);
    this.eachUntil(/$/y, () => {
      if (this.take(/package\s+[\w.]+/y)) return;
      if (this.take('import')) return void script.imports.push(this.importRest());
      if (this.take(/@(?:groovy\.transform\.)?Field(?![\w$])/y))
        return void script.body.push(this.fieldRest());
      const declared = this.takeFunction();
      if (declared) script.functions.push(declared);
      else script.body.push(this.statement());
    });
    return script;
  }

  private eachUntil(end: RegExp, read: () => void): void {
    for (;;) {
      while (this.take(';', true));
      if (this.sees(end, true)) return;
      if (this.sees(/$/y, true)) this.expected('"}"');
      this.skip(true);
      read();
      const isEnded =
        this.text[this.at - 1] === '}' || this.sees(END_OF_STATEMENT) || this.sees(end);
      if (!isEnded) this.expected('the end of the statement');
    }
  }

  private statementsUntil(end: RegExp): Statement[] {
    const body: Statement[] = [];
    this.within(false, () => this.eachUntil(end, () => body.push(this.statement())));
    return body;
  }

  protected blockRest(): Statement[] {
    const body = this.statementsUntil(/\}/y);
    this.expect('}');
    return body;
  }

  private block(): Statement {
    this.expect('{');
    return { kind: 'block', at: this.at - 1, body: this.blockRest() };
  }

  private branch(): Statement {
    const at = this.skip(true);
    if (this.sees('{')) return this.block();
    return { kind: 'block', at, body: this.sees(';') ? [] : [this.nested(() => this.statement())] };
  }

  private importRest(): Import {
    const isStatic = this.take('static') !== undefined;
    const at = this.skip();
    const path = this.take(/\w+(?:\.\w+)*(?:\.\*)?/y) ?? this.expected('a class name');
    return { at, path, isStatic, alias: this.take('as') ? this.name() : undefined };
  }

  private fieldRest(): Statement {
    const at = this.skip(true);
    const statement = this.simpleStatement();
    return statement.kind === 'declare'
      ? { ...statement, isField: true }
      : refuse('invalid-expression', 'Expected a declaration after @Field.', at);
  }

  /** The `def`, `final` or type that starts a declaration. */
  private takeDeclarer(): { type: TypeName | undefined } | undefined {
    return this.attempt(() => {
      const modifiers = this.take(MODIFIERS);
      const type = this.attempt(() => {
        const found = this.takeType();
        // `Name order.id` is a call, as of a builder.
        return this.sees(/(?!(?:in|as|instanceof)\b|[\w$]+(?:\??\.|\[))[\p{L}_$]/uy)
          ? found
          : undefined;
      });
      return (modifiers ?? type) ? { type } : undefined;
    });
  }

  private parameter(): Parameter {
    return this.takeParameter() ?? this.expected('a name');
  }

  private takeFunction(): FunctionNode | undefined {
    return this.attempt(() => {
      const declarer = this.takeDeclarer();
      const at = this.skip();
      const name = declarer && this.takeName();
      if (name === undefined || !this.take('(')) return undefined;
      const parameters = this.listUntil(')', () => this.parameter());
      this.take(/throws\s[\w\s.,]+/y, true);
      this.expect('{');
      return { at, name, type: declarer?.type, parameters, body: this.blockRest() };
    });
  }

  private simpleStatement(): Statement {
    const at = this.skip();
    const declarer = this.takeDeclarer();
    if (this.sees(declarer ? '(' : /\(\s*\w+(?:\s*,\s*\w+)+\s*\)\s*=(?![=~])/y)) {
      this.expect('(');
      const variables = this.listUntil(')', () => this.parameter());
      this.expect('=');
      return {
        kind: 'destructure',
        at,
        variables,
        value: this.expression(),
        declares: declarer !== undefined,
      };
    }
    if (!declarer) return { kind: 'expression', at, value: this.command() };
    const variables: Parameter[] = [];
    do {
      const variable = {
        at: this.skip(variables.length > 0),
        name: this.name(),
        type: declarer.type,
      };
      variables.push({ ...variable, initial: this.take('=') ? this.command() : undefined });
    } while (this.take(','));
    return { kind: 'declare', at, variables };
  }

  /** An expression, or a call without parentheses: `log.info 'done'`. */
  private command(): Expr {
    const head = this.expression();
    // A builder's member may be named in quotes: 'first-name' value.
    const isQuoted =
      head.kind === 'template' || (head.kind === 'literal' && typeof head.value === 'string');
    const name = isQuoted
      ? 'call'
      : head.kind === 'name' || head.kind === 'member'
        ? head.name
        : undefined;
    if (typeof name !== 'string') return head;
    if (!this.sees(COMMAND_ARGUMENT, false) && !(isQuoted && this.sees('{', false))) return head;
    const elements = [this.element()];
    while (this.take(',')) {
      this.skip(true);
      elements.push(this.element());
    }
    const { object, navigation } =
      head.kind === 'member'
        ? head
        : ({ object: isQuoted ? head : undefined, navigation: 'plain' } as const);
    return {
      kind: 'call',
      at: head.at,
      object,
      name,
      args: this.toArguments(elements, head.at),
      navigation,
    };
  }

  private statement(): Statement {
    const at = this.skip(true);
    const declared = this.take(
      /@\w+|(?:(?:abstract|final|static|public)\s+)*(?:class|interface|enum|trait|record)(?=\s+[A-Z])/y,
    );
    if (declared)
      refuse(
        'unsupported',
        `"${declared}" is not supported in a script. Use maps and functions, or a TypeScript bean.`,
        at,
        declared.length,
      );
    const label = this.take(/\w+(?=\s*:\s*(?:for|while|do)\b)/y);
    if (label) this.take(/:\s*/y);
    const keyword = this.take(
      /(?:if|for|while|do|switch|try|return|break|continue|throw|assert|yield(?=\s+[^\s=]))(?![\w$])/y,
    );
    switch (keyword) {
      case 'if': {
        const [test, then] = [this.parenthesized(), this.branch()];
        const hasElse = this.attempt(() => (this.take(/;?/y), this.take('else', true)));
        return { kind: 'if', at, test, then, otherwise: hasElse ? this.branch() : undefined };
      }
      case 'for':
        return this.forRest(at, label);
      case 'while':
        return {
          kind: 'loop',
          at,
          label,
          test: this.parenthesized(),
          steps: [],
          body: this.branch(),
        };
      case 'do': {
        const body = this.branch();
        this.expect('while');
        return {
          kind: 'loop',
          at,
          label,
          test: this.parenthesized(),
          steps: [],
          body,
          testsLast: true,
        };
      }
      case 'switch':
        return { kind: 'switch', at, ...this.switchRest(false) };
      case 'try':
        return this.tryRest(at);
      case 'return':
      case 'yield':
        return {
          kind: keyword,
          at,
          value: this.sees(END_OF_STATEMENT) || this.sees('else') ? undefined : this.expression(),
        };
      case 'break':
      case 'continue':
        return { kind: keyword, at, label: this.takeName() };
      case 'throw':
        return { kind: 'throw', at, value: this.expression() };
      case 'assert': {
        const test = this.expression();
        const text = this.text.slice(at + 'assert'.length, this.at).trim();
        return {
          kind: 'assert',
          at,
          test,
          text,
          message: this.take(/[:,]/y) ? this.expression() : undefined,
        };
      }
      default:
        return this.simpleStatement();
    }
  }

  private forRest(at: number, label: string | undefined): Statement {
    this.expect('(');
    const head = this.within(true, () => {
      const variable = this.sees(/[^=;()]*?(?:\bin\b|:)/y) ? this.parameter() : undefined;
      if (variable) {
        if (!this.take(':')) this.expect('in');
        const items = this.expression();
        this.expect(')');
        return { kind: 'each', variable, items } as const;
      }
      const start = this.sees(';') ? undefined : this.simpleStatement();
      this.expect(';');
      const test = this.sees(';') ? undefined : this.expression();
      this.expect(';');
      return {
        kind: 'loop',
        start,
        test,
        steps: this.listUntil(')', () => this.expression()),
      } as const;
    });
    return { ...head, at, label, body: this.branch() };
  }

  protected switchRest(isExpression: boolean): { subject: Expr; cases: SwitchCase[] } {
    const subject = this.parenthesized();
    const cases: SwitchCase[] = [];
    this.expect('{');
    while (!this.take('}', true)) {
      let tests: Expr[] | undefined;
      if (!this.take('default', true)) {
        this.expect('case');
        tests = [];
        do tests.push(this.nested(() => this.conditional()));
        while (this.take(','));
      }
      const fallsThrough = (this.take(/:|->/y, true) ?? this.expected('":" or "->"')) === ':';
      const isBlock = !fallsThrough && this.take('{', true) !== undefined;
      const body = isBlock ? this.blockRest() : this.statementsUntil(END_OF_CASE);
      if (isExpression && body.some(({ kind }) => kind === 'break' || kind === 'return'))
        refuse(
          'invalid-expression',
          'A switch that gives a value ends its cases with "yield".',
          subject.at,
        );
      while (this.take(';', true));
      cases.push({ tests, body, fallsThrough });
    }
    return { subject, cases };
  }

  private tryRest(at: number): Statement {
    if (this.sees('(')) refuse('unsupported', 'A try with resources is not supported.', at, 3);
    const body = this.block();
    const catches: Catch[] = [];
    while (this.take('catch', true)) {
      this.expect('(');
      this.take('final');
      const types: TypeName[] = [];
      if (!this.sees(/(?:def\s+)?\w+\s*\)/y)) {
        do types.push(this.type());
        while (this.take('|'));
      }
      const variable = this.parameter();
      this.expect(')');
      catches.push({ types, variable, body: this.block() });
    }
    return {
      kind: 'try',
      at,
      body,
      catches,
      last: this.take('finally', true) ? this.block() : undefined,
    };
  }
}

/** Throws a LoadError with the offset of the first fault. */
export function parseScript(text: string, deepest: number): ScriptNode {
  return new ScriptParser(text, deepest).script();
}
