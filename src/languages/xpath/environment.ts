import type { RouteContext } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { isNumber } from '../../core/java/numbers.js';
import { LoadError } from '../../core/problems.js';
import type { Expression } from '../../core/processor.js';
import { variableReader } from '../../support/xml/exchange-names.js';
import { XmlInput } from '../../support/xml/input.js';
import { CAMEL_PREFIXES } from '../../support/xml/namespaces.js';
import { NodeList, XmlNode } from '../../support/xml/nodes.js';
import type { Environment, Term } from './compiler.js';
import {
  asNodes,
  asString,
  type Evaluate,
  type Focus,
  type Value,
  xpathFailure,
} from './values.js';

function valueOf(value: unknown, exchange: Exchange): Value {
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (isNumber(value)) return Number(value);
  if (value instanceof NodeList) return value.nodes;
  if (value instanceof XmlNode) return [value];
  if (value instanceof Promise) {
    value.catch(() => undefined);
    throw xpathFailure('function:simple cannot wait. Put the value in a header first');
  }
  return toText(value, exchange) ?? '';
}

/** Camel's variables and functions. */
export class CamelEnvironment implements Environment {
  private readonly simple = new Map<string, Expression | undefined>();
  private readonly input: XmlInput;

  constructor(
    readonly prefixes: ReadonlyMap<string, string>,
    private readonly route: RouteContext,
  ) {
    this.input = XmlInput.of(route);
  }

  variable(uri: string, name: string): Evaluate {
    const read = variableReader(uri, name, this.route);
    return ({ exchange }) => valueOf(read(exchange), exchange);
  }

  call(uri: string, name: string, [arg, ...rest]: readonly Term[]): Evaluate | undefined {
    if (rest.length > 0) return undefined;
    if (uri === CAMEL_PREFIXES.in || uri === CAMEL_PREFIXES.out) {
      if (name === 'body' && !arg) return ({ exchange }) => valueOf(exchange.body, exchange);
      if (name !== 'header' || !arg) return undefined;
      return (focus) =>
        valueOf(focus.exchange.headers.get(asString(arg.evaluate(focus))), focus.exchange);
    }
    if (uri !== CAMEL_PREFIXES.function || !['simple', 'properties'].includes(name))
      return undefined;
    const text = arg?.literal;
    if (typeof text !== 'string')
      throw new LoadError('unsupported', `function:${name} takes only text in quotes.`);
    if (name === 'properties') return this.property(text);
    this.simple.set(text, undefined);
    return ({ exchange }) => valueOf(this.simple.get(text)?.(exchange), exchange);
  }

  nodesOf(value: Value, { exchange }: Focus): readonly XmlNode[] {
    if (typeof value !== 'string') return asNodes(value);
    return value === '' ? [] : [this.input.document(value, exchange)];
  }

  /** Call it once the XPath has compiled. */
  async compileSimple(): Promise<void> {
    const { route } = this;
    for (const expression of this.simple.keys())
      this.simple.set(expression, route.expression(await route.inline('simple', { expression })));
  }

  private property(written: string): Evaluate {
    const [, name = '', fallback] = /^([^:]*)(?::(.*))?$/s.exec(written) ?? [];
    const value = this.route.property(name) ?? fallback;
    if (value !== undefined) return () => value;
    throw new LoadError('unresolved', `The property "${name}" is not set.`);
  }
}
