import { DEFAULT_EXPRESSION_DEPTH, expressionNesting } from '../../core/java/limits.js';
import { type DiagnosticCode, LoadError } from '../../core/problems.js';
import { XML_NAMESPACE, type XmlNode } from '../../support/xml/nodes.js';
import { AXES } from './axes.js';
import { FUNCTIONS } from './functions.js';
import { LEVELS, union } from './operators.js';
import { ANY_DEPTH, anyNode, applyFilters, type Filter, path, root, type Step } from './steps.js';
import { asNodes, asNumber, type Evaluate, type Focus, type Value } from './values.js';

export interface Term {
  readonly evaluate: Evaluate;
  readonly mayBeNumber?: boolean;
  readonly literal?: string | number;
  /** It comes from the exchange, where text may stand for a document. */
  readonly isOutside?: boolean;
}

/** What the names in an expression mean. */
export interface Environment {
  readonly prefixes: ReadonlyMap<string, string>;
  variable(uri: string, name: string): Evaluate;
  call(uri: string, name: string, args: readonly Term[]): Evaluate | undefined;
  nodesOf(value: Value, focus: Focus): readonly XmlNode[];
}

const NC_NAME = String.raw`[\p{L}_][\p{L}\p{N}\p{M}_.·-]*`;
const sticky = (source: string): RegExp => new RegExp(source, 'uy');
const NAME = sticky(`${NC_NAME}(:${NC_NAME})?`);
const NAME_TEST = sticky(String.raw`\*|${NC_NAME}(:(${NC_NAME}|\*))?`);
const NODE_TYPE = /(node|text|comment|processing-instruction)(?=\s*\()/y;
const CALL = sticky(String.raw`(?!${NODE_TYPE.source})${NAME.source}(?=\s*\()`);
const STEP_START = /(?=[\p{L}_*@.])/uy;
const LITERAL = /"[^"]*"|'[^']*'/y;
const NEWER = 'For XPath 2.0 and later, set saxon: true';

/** Compiles XPath 1.0 to closures. */
export class XPathCompiler {
  /** Whether the expression looks at the document at all. */
  readsDocument = false;
  private at = 0;
  private depth = 0;
  private positionUses = 0;

  constructor(
    private readonly text: string,
    private readonly environment: Environment,
    private readonly deepest = DEFAULT_EXPRESSION_DEPTH,
  ) {}

  whole(): Evaluate {
    const { evaluate } = this.expression();
    if (this.take(/$/y) === undefined) this.fail(`Expected an operator or the end. ${NEWER}`);
    return evaluate;
  }

  private expression(): Term {
    if (++this.depth > this.deepest)
      this.fail(
        `It nests deeper than the limit of ${this.deepest} (${expressionNesting.key})`,
        this.at,
        'limit',
      );
    const term = this.binary(0);
    this.depth--;
    return term;
  }

  private binary(rank: number): Term {
    const level = LEVELS[rank];
    if (!level) return this.unary();
    let term = this.binary(rank + 1);
    for (let operator; (operator = this.take(level.pattern));) {
      const evaluate = level.combine(term.evaluate, this.binary(rank + 1).evaluate, operator);
      term = { evaluate, mayBeNumber: level.givesNumber };
    }
    return term;
  }

  private unary(): Term {
    let signs = 0;
    while (this.take(/-/y)) signs++;
    let term = this.path();
    while (this.take(/\|/y)) term = { evaluate: union(term.evaluate, this.path().evaluate) };
    if (signs === 0) return term;
    const { evaluate } = term;
    return { evaluate: (focus) => (-1) ** signs * asNumber(evaluate(focus)), mayBeNumber: true };
  }

  private path(): Term {
    const primary = this.primary();
    if (primary) return this.within(primary);
    this.readsDocument = true;
    const slash = this.take(/\/\/?/y);
    if (slash === '/' && this.take(STEP_START) === undefined) return { evaluate: root };
    const first = slash === '//' ? [ANY_DEPTH, this.step()] : [this.step()];
    return { evaluate: path(slash ? root : ({ node }) => [node], this.steps(first)) };
  }

  private within(primary: Term): Term {
    const filters = this.filters();
    const steps = this.steps([]);
    if (filters.length + steps.length === 0) return primary;
    const start = (focus: Focus): readonly XmlNode[] => {
      const value = primary.evaluate(focus);
      const nodes = primary.isOutside ? this.environment.nodesOf(value, focus) : asNodes(value);
      return applyFilters(filters, nodes, focus.exchange);
    };
    return { evaluate: path(start, steps) };
  }

  private steps(steps: Step[]): Step[] {
    for (let slash; (slash = this.take(/\/\/?/y));)
      steps.push(...(slash === '//' ? [ANY_DEPTH] : []), this.step());
    return steps;
  }

  private step(): Step {
    const dots = this.take(/\.\.?/y);
    if (dots)
      return { axis: dots === '.' ? 'self' : 'parent', test: anyNode, filters: this.filters() };
    const named = this.take(/[a-z-]+\s*::/y)?.replace(/\s*::/, '');
    const axis = named ?? (this.take(/@/y) ? 'attribute' : 'child');
    if (!AXES.has(axis)) this.fail(`${axis} is not an axis`, this.at - 1);
    return { axis, test: this.nodeTest(axis), filters: this.filters() };
  }

  private nodeTest(axis: string): Step['test'] {
    const type = this.take(NODE_TYPE);
    if (type) {
      this.take(/\(/y);
      const target = type.startsWith('p') ? this.take(LITERAL)?.slice(1, -1) : undefined;
      this.expect(/\)/y, ')');
      if (type === 'node') return anyNode;
      if (!type.startsWith('p')) return (node) => node.kind === type;
      return (node) => node.kind === 'instruction' && node.name === (target ?? node.name);
    }
    const kind = axis === 'attribute' || axis === 'namespace' ? axis : 'element';
    const written = this.expect(NAME_TEST, 'a name, a value or a function');
    if (written === '*') return (node) => node.kind === kind;
    const [uri, local] = this.resolve(written);
    if (local === '*') return (node) => node.kind === kind && node.uri === uri;
    return (node) => node.local === local && node.kind === kind && node.uri === uri;
  }

  private filters(): Filter[] {
    const filters: Filter[] = [];
    while (this.take(/\[/y)) {
      const before = this.positionUses;
      const { evaluate, mayBeNumber = false, literal } = this.expression();
      const isPositional = mayBeNumber || this.positionUses > before;
      this.positionUses = before;
      this.expect(/\]/y, ']');
      const fixedPosition = typeof literal === 'number' ? literal : undefined;
      filters.push({ evaluate, isPositional, fixedPosition });
    }
    return filters;
  }

  private primary(): Term | undefined {
    const digits = this.take(/\d+(\.\d*)?|\.\d+/y);
    const literal = digits ? Number(digits) : this.take(LITERAL)?.slice(1, -1);
    if (literal !== undefined) return { evaluate: () => literal, literal, mayBeNumber: !!digits };
    if (this.take(/\$/y)) {
      const name = this.expect(NAME, 'the name of a header, as in $name');
      const evaluate = this.environment.variable(...this.resolve(name));
      return { evaluate, mayBeNumber: true, isOutside: true };
    }
    if (this.take(/\(/y)) {
      const term = this.expression();
      this.expect(/\)/y, `). ${NEWER}`);
      return term;
    }
    const name = this.take(CALL);
    return name === undefined ? undefined : this.call(name, this.at - name.length);
  }

  private call(name: string, start: number): Term {
    const [uri, local] = this.resolve(name);
    const args: Term[] = [];
    if (!this.take(/\(\s*\)/y)) {
      while (this.take(args.length === 0 ? /\(/y : /,/y)) args.push(this.expression());
      this.expect(/\)/y, 'a comma or )');
    }
    const known = FUNCTIONS.get(name);
    if (!known) {
      const evaluate = this.environment.call(uri, local, args);
      if (evaluate) return { evaluate, mayBeNumber: true, isOutside: true };
      this.fail(`XPath 1.0 has no function ${name} with these arguments. ${NEWER}`, start);
    }
    const { arity, call, givesNumber } = known;
    if (args.length < arity[0] || args.length > arity[1])
      this.fail(`${name} cannot take ${args.length} arguments`, start);
    if (name === 'position' || name === 'last') this.positionUses++;
    if (name === 'lang' || (args.length === 0 && arity[1] > 0)) this.readsDocument = true;
    const evaluate: Evaluate = (focus) =>
      call(
        args.map((arg) => arg.evaluate(focus)),
        focus,
      );
    return { evaluate, mayBeNumber: givesNumber ?? false };
  }

  /** For a name that was just read. */
  private resolve(name: string): [uri: string, local: string] {
    const [prefix = '', local] = name.split(':');
    if (local === undefined) return ['', name];
    const uri = prefix === 'xml' ? XML_NAMESPACE : this.environment.prefixes.get(prefix);
    if (uri !== undefined) return [uri, local];
    const advice = 'Add it to the namespace option';
    return this.fail(`The prefix ${prefix} is not bound. ${advice}`, this.at - name.length);
  }

  private take(pattern: RegExp): string | undefined {
    while (/\s/.test(this.text.charAt(this.at))) this.at++;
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
    throw new LoadError(code, `Faulty XPath. ${reason}.`, {
      offset: Math.max(0, Math.min(offset, this.text.length - 1)),
    });
  }
}
