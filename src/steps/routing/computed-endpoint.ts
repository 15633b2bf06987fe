import type { Awaitable } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import type { EndpointModel, ExpressionModel } from '../../core/model.js';
import type { Entry, Node } from '../../core/nodes.js';
import { type Expression, withValue } from '../../core/processor.js';
import { narrow, type Position } from '../../core/source.js';
import { unwrapRaw } from '../../core/uri.js';
import { type Filler, maskExpressions, SLOT, textFiller, uriFiller } from './uri-template.js';

/** An endpoint as one message names it. */
export interface Target {
  readonly uri: string;
  readonly parameters?: Readonly<Record<string, string>>;
}

/** How the endpoint is used; undefined where an invalid one is no fault. */
type Role = 'producer' | 'poller' | undefined;
type Parameter = readonly [name: string, text: string, at: Position];

// To place an expression is to search its text, so later ones point at the whole.
const MOST_PLACED = 100;

const LANGUAGE_PREFIX = /^language:(\w+):(.*)$/s;

export function isComputed({ uri, parameters }: EndpointModel): boolean {
  const texts = [uri, ...flatten(parameters).map(([, text]) => text)];
  return LANGUAGE_PREFIX.test(uri) || texts.some((text) => /\$(simple)?\{/.test(text));
}

/** Compiles a URI that holds Simple expressions, and checks the parts of it that are fixed. */
export async function computedEndpoint(
  model: EndpointModel,
  route: RouteContext,
  role: Role,
): Promise<Expression<Target>> {
  const [, language, script] = LANGUAGE_PREFIX.exec(model.uri) ?? [];
  if (language !== undefined) {
    const inline = await route.inline(language, { expression: script }, { at: model.at });
    return targetFrom(inline, route, role);
  }
  const parameters = flatten(model.parameters);
  if (role) route.checkComputedEndpoint(withSlots(model), role, SLOT);
  const texts = await Promise.all([
    compileText(model.uri, model.at, uriFiller, route),
    ...parameters.map(([, text, at]) => compileText(text, at, textFiller, route)),
  ]);
  return withValue(all(texts), (_, [uri = '', ...values]) => {
    if (values.length === 0) return { uri };
    const entries = parameters.map(([name], index) => [name, values[index] ?? ''] as const);
    return { uri, parameters: Object.fromEntries(entries) };
  });
}

/** The same for a step that takes its endpoint from an expression, as `enrich` does. */
export async function targetFrom(
  model: ExpressionModel,
  route: RouteContext,
  role: Role,
): Promise<Expression<Target>> {
  const uri = writtenUri(model);
  if (uri === undefined || LANGUAGE_PREFIX.test(uri))
    return withValue(route.text(model), (_, text) => ({ uri: text ?? '' }));
  const endpoint = { kind: 'endpoint', uri, parameters: [], at: model.at, faulty: false } as const;
  return computedEndpoint(endpoint, route, role);
}

/** The text of a Simple template that spells out a URI, rather than computing one with operators. */
export function writtenUri({ name, options, faulty }: ExpressionModel): string | undefined {
  if (faulty || name !== 'simple' || typeof options.expression !== 'string') return undefined;
  const text = options.expression.trim();
  const { masked } = maskExpressions(text);
  return /^resource:|\s\?:?\s|\s[?~]+>\s|\\|^\$init/.test(masked) ? undefined : text;
}

export async function compileText(
  text: string,
  at: Position,
  fillerFor: (masked: string) => Filler,
  route: RouteContext,
): Promise<Expression<string>> {
  const { masked, expressions } = maskExpressions(text);
  const fill = fillerFor(masked);
  const values = await Promise.all(
    expressions.map(async (expression, index) => {
      const where = {
        at:
          index < MOST_PLACED ? narrow(at, text, text.indexOf(expression), expression.length) : at,
      };
      const value = route.text(await route.inline('simple', { expression }, where));
      return withValue(value, (_, result) => result ?? '');
    }),
  );
  return withValue(all(values), (_, results) => fill(results));
}

/** The values of several expressions, evaluated in order. */
export function all<T>(expressions: readonly Expression<T>[]): Expression<T[]> {
  function gather(exchange: Exchange, values: T[]): Awaitable<T[]> {
    for (let next; (next = expressions[values.length]);) {
      const value = next(exchange);
      if (value instanceof Promise)
        return value.then((arrived) => gather(exchange, [...values, arrived]));
      values.push(value);
    }
    return values;
  }
  return (exchange) => gather(exchange, []);
}

function flatten(entries: readonly Entry[], prefix = ''): Parameter[] {
  return entries.flatMap(({ key, value }): Parameter[] =>
    value.kind === 'map'
      ? flatten(value.entries, `${prefix}${key}.`)
      : [[prefix + key, textOf(value), value.at]],
  );
}

function textOf(node: Node): string {
  if (node.kind === 'list') return node.items.map(textOf).join(',');
  const text = node.kind === 'scalar' ? (node.value ?? '') : '';
  return unwrapRaw(text) ?? text;
}

function withSlots(model: EndpointModel): EndpointModel {
  const parameters = flatten(model.parameters).map(([key, text, at]): Entry => ({
    key,
    at: model.parameters.find((entry) => entry.key === key)?.at ?? at,
    value: { kind: 'scalar', value: maskExpressions(text).masked, final: true, at },
  }));
  return { ...model, uri: maskExpressions(model.uri).masked, parameters };
}
