import { converterTo } from '../../core/convert.js';
import { mapOf } from '../../core/java/maps.js';
import { type Entry, isEmptyNode, type Node, type ScalarNode } from '../../core/nodes.js';
import type { Outline } from '../../core/outline.js';
import { AlreadyReported, LoadError } from '../../core/problems.js';
import { didYouMean, looseName } from '../../core/suggest.js';
import { capitalized } from '../../core/words.js';
import { OMITTED, UNRESOLVED } from '../../dsl/placeholders.js';
import { typeOfPlain } from '../../dsl/scalars.js';
import { withoutBoundary } from '../../support/beans/boundary.js';
import type { BeanScope } from './bean-scope.js';
import { pathOf } from './recipe.js';

/** Gives a value once the beans that it refers to have started. `like` is the value that it replaces. */
export type LateValue = (like?: unknown) => unknown;

/** A property's or argument's value, as the TypeScript type that takes it. */
export async function compileValue(
  node: Node,
  type: string | undefined,
  scope: BeanScope,
): Promise<LateValue> {
  if (node.kind === 'scalar') return compileScalar(node, type, scope);
  const nodes = node.kind === 'list' ? node.items : node.entries.map(({ value }) => value);
  const items: LateValue[] = [];
  for (const item of nodes) items.push(await compileValue(item, undefined, scope));
  const values = (): unknown[] => items.map((item) => item());
  if (node.kind === 'list') return () => (type === 'Set' ? new Set(values()) : values());
  return () => {
    const entries = values().map(
      (value, index) => [node.entries[index]?.key ?? '', value] as const,
    );
    return type === 'Map' ? new Map(entries) : mapOf(entries);
  };
}

async function compileScalar(
  node: ScalarNode,
  type: string | undefined,
  scope: BeanScope,
): Promise<LateValue> {
  if (node.value !== '' && isEmptyNode(node)) return () => null;
  const { at } = node;
  const text = scope.reader().text(node);
  if (text.includes(UNRESOLVED)) throw new AlreadyReported();
  if (text === OMITTED) return (like) => like;
  if (/^#(bean|class|type):/.test(text) || (text.startsWith('#') && scope.hasBean(text.slice(1)))) {
    const bean = await scope.bean(text, { at });
    return () => withoutBoundary(bean.value);
  }
  if (text.startsWith('#property:'))
    return compileScalar({ kind: 'scalar', value: `{{${text.slice(10)}}}`, at }, type, scope);
  const [, javaType = '', rest] = /^#valueAs\((.*?)\):(.*)$/s.exec(text) ?? [];
  const explicit = rest === undefined ? undefined : converterTo(javaType)?.(rest);
  if (explicit !== undefined) return () => explicit;
  const typed = asType(text, type);
  if (typed instanceof Error) throw new LoadError('invalid-value', typed.message, { at });
  return (like) => {
    const value = typed ?? asType(text, typeof like) ?? (node.plain ? typeOfPlain(text) : text);
    if (value instanceof Error) throw value;
    return value;
  };
}

/** Undefined where the type says nothing about text. */
function asType(text: string, type: string | undefined): unknown {
  const word = text.trim().toLowerCase();
  const expected = (what: string): Error => new Error(`This must be ${what}, not "${text}".`);
  const words = (): string[] =>
    text
      .split(',')
      .map((one) => one.trim())
      .filter(Boolean);
  switch (type) {
    case 'string':
      return text;
    case 'number':
      return word === '' || Number.isNaN(Number(word)) ? expected('a number') : Number(word);
    case 'bigint':
      return /^[-+]?\d+$/.test(word) ? BigInt(word) : expected('a whole number');
    case 'boolean':
      return word === 'true' || word === 'false' ? word === 'true' : expected('true or false');
    case 'Array':
      return words();
    case 'Set':
      return new Set(words());
    default:
      return undefined;
  }
}

type Members = Record<string, unknown>;

/** The methods that set a property. A builder also has `name(value)` and `withName(value)`. */
function settersOf(name: string): string[] {
  return [`set${capitalized(name)}`, `with${capitalized(name)}`, name];
}

/** Sets one property, whose name may be dotted. Gives the target, which a builder may replace. */
export async function compileProperty(
  entry: Entry,
  className: string,
  outline: Outline | undefined,
  scope: BeanScope,
): Promise<(target: object) => unknown> {
  const [head = '', ...rest] = pathOf(entry.key);
  if ([head, ...rest].some((name) => ['__proto__', 'constructor', 'prototype'].includes(name)))
    throw new LoadError('invalid-value', `"${entry.key}" cannot be set.`, { at: entry.at });
  const settable = [...(outline?.methods.keys() ?? [])].map((name) =>
    name.replace(/^(?:set|with|get)([A-Z])/, (_, first: string) => first.toLowerCase()),
  );
  const names = [...(outline?.fields.keys() ?? []), ...settable];
  const name = names.find((candidate) => looseName(candidate) === looseName(head));
  // JavaScript need not declare its fields; TypeScript must.
  if (name === undefined && outline?.complete && outline.at.file.name.endsWith('ts')) {
    const message = `${className} has no property "${head}".${didYouMean(head, names)}`;
    throw new LoadError('unknown-option', message, { at: entry.at });
  }
  const setter = settersOf(name ?? head).find((one) => outline?.methods.has(one));
  const declared =
    setter === undefined
      ? outline?.fields.get(name ?? head)
      : outline?.methods.get(setter)?.parameters[0]?.type;
  const value = await compileValue(entry.value, rest.length > 0 ? undefined : declared, scope);
  return (target) => assign(target, [name ?? head, ...rest], value, entry.value);
}

function assign(
  target: object,
  [name = '', ...rest]: string[],
  value: LateValue,
  node: Node,
): unknown {
  const members = target as Members;
  const call = (method: string, ...values: unknown[]): unknown =>
    (members[method] as (...all: unknown[]) => unknown)(...values);
  const isMethod = (method: string): boolean =>
    !Array.isArray(target) && !(target instanceof Map) && typeof members[method] === 'function';
  const getter = `get${capitalized(name)}`;
  const current =
    target instanceof Map
      ? (target.get(name) as unknown)
      : (members[name] ?? (isMethod(getter) ? call(getter) : undefined));
  const put = (item: unknown): unknown => {
    const setter = settersOf(name).find(isMethod);
    if (setter !== undefined) return call(setter, item);
    if (target instanceof Map) target.set(name, item);
    else members[name] = item;
    return undefined;
  };
  const isHolder = typeof current === 'object' && current !== null;
  if (rest.length > 0) {
    const holder = isHolder ? current : {};
    assign(holder, rest, value, node);
    return isHolder ? undefined : put(holder);
  }
  const made = value(current);
  // A nested map fills an object that is there, as dotted names would.
  if (node.kind !== 'map' || !isHolder || made instanceof Map) return put(made);
  for (const { key, value: inner } of node.entries) {
    const item = (made as Members)[key];
    const typed: LateValue = (like) =>
      typeof item === 'string' ? (asType(item, typeof like) ?? item) : item;
    assign(current, pathOf(key), failing(typed), inner);
  }
  return undefined;
}

function failing(value: LateValue): LateValue {
  return (like) => {
    const result = value(like);
    if (result instanceof Error) throw result;
    return result;
  };
}
