import type { BeanDeclaration } from '../../core/bean-declaration.js';
import { type Entry, isEmptyNode, type Node, nodeOf } from '../../core/nodes.js';
import { LoadError } from '../../core/problems.js';
import { placeOf, type Position, SourceFile } from '../../core/source.js';

/** How to make a bean, whichever way it was declared. */
export interface Recipe extends Partial<
  Omit<BeanDeclaration, 'properties' | 'property' | 'constructors' | 'type'>
> {
  readonly className: string;
  readonly arguments: readonly Node[];
  readonly properties: readonly Entry[];
  /** The place of the class name. */
  readonly at: Position;
  /** The options that it came from, for the places of the others. */
  readonly written?: BeanDeclaration;
}

const CLASS_REFERENCE =
  /^(?:#class:|#type:)?\s*([^#(\s]*)(?:#([\w.$]+:)?([\w$]+))?\s*(?:\((.*)\))?$/s;
const ARGUMENT = /\s*(?:'([^']*)'|"([^"]*)"|((?:[^,(]|\([^)]*\))+?))\s*(?:,|$)/gy;

/** From `#class:com.acme.Type`, which may go on with `#factoryMethod` and `('arguments', 2)`. */
export function recipeOfClass(reference: string, at: Position, final = true): Recipe {
  const [, className, factory, factoryMethod, list = ''] = CLASS_REFERENCE.exec(reference) ?? [];
  if (className === undefined) {
    const message = `"${reference}" is not a class name, such as com.acme.OrderService.`;
    throw new LoadError('invalid-value', message, { at });
  }
  const values = Array.from(list.matchAll(ARGUMENT), ([, single, double, bare]): Node => {
    return { kind: 'scalar', value: single ?? double ?? bare ?? '', plain: !!bare, final, at };
  });
  const factoryBean = factory?.slice(0, -1);
  return { className, factoryBean, factoryMethod, arguments: values, properties: [], at };
}

export function recipeOfDeclaration(written: BeanDeclaration, near: Position): Recipe {
  const { type, properties, property = [], constructors, ...rest } = written;
  const at = placeOf(written, 'type') ?? near;
  // Older templates name the script's language as the type.
  const scripted = written.script !== undefined && written.scriptLanguage === undefined;
  const inline = recipeOfClass((scripted ? written.beanType : type) ?? '', at);
  if (inline.className === '' && !written.script && !written.factoryBean && !written.builderClass)
    throw new LoadError('missing-option', `The bean "${written.name}" needs a "type".`, { at });
  return {
    ...inline,
    ...rest,
    ...(scripted && { scriptLanguage: type }),
    written,
    arguments: constructors ? argumentsOf(constructors) : inline.arguments,
    properties: [
      ...propertiesOf(properties),
      ...property.map(({ key, value }) => ({ key, value, at: value.at })),
    ],
  };
}

function argumentsOf(node: Node): readonly Node[] {
  if (node.kind === 'list') return node.items;
  if (node.kind === 'scalar') return isEmptyNode(node) ? [] : [node];
  const stray = node.entries.find(({ key }) => !/^\d+$/.test(key));
  if (stray) {
    const message = `Constructor arguments go by index (0, 1, ...), not "${stray.key}".`;
    throw new LoadError('invalid-value', message, { at: stray.at });
  }
  return node.entries.toSorted((a, b) => Number(a.key) - Number(b.key)).map(({ value }) => value);
}

function propertiesOf(node: Node | undefined): readonly Entry[] {
  if (!node || isEmptyNode(node)) return [];
  if (node.kind === 'map') return node.entries;
  throw new LoadError('invalid-structure', '"properties" takes a map.', { at: node.at });
}

export const BEAN_PREFIX = 'camel.beans.';

/** From `camel.beans.NAME=#class:...` and `camel.beans.NAME.property=value`, given without the prefix. */
export function recipesOfProperties(found: ReadonlyMap<string, string>): Map<string, () => Recipe> {
  const types = new Map<string, Entry>();
  const properties = new Map<string, Entry[]>();
  for (const [path, value] of found) {
    const [, name = '', key = ''] = /^([^.[]*)\.?(.*)$/s.exec(path) ?? [];
    const file = new SourceFile('properties', `${BEAN_PREFIX}${path}=${value}`);
    const at = { file, offset: 0, length: BEAN_PREFIX.length + path.length };
    const valueAt = { file, offset: at.length + 1, length: value.length };
    const entry = { key, at, value: nodeOf(value, valueAt, true) };
    if (key === '') types.set(name, { ...entry, key: value });
    else if (properties.has(name)) properties.get(name)?.push(entry);
    else properties.set(name, [entry]);
  }
  const recipeOf = (name: string): Recipe => {
    const type = types.get(name);
    const own = properties.get(name) ?? [];
    if (type && !type.key.startsWith('#'))
      return {
        className: 'java.lang.String',
        arguments: [type.value],
        properties: own,
        at: type.at,
      };
    if (type) return { ...recipeOfClass(type.key, type.value.at), properties: own };
    const [{ key, at }] = own as [Entry];
    // `camel.beans.rates[EUR]=1` makes a map.
    if (key.startsWith('['))
      return { className: 'java.util.LinkedHashMap', arguments: [], properties: own, at };
    const message = `No bean is named "${name}". Declare it with ${BEAN_PREFIX}${name}=#class:...`;
    throw new LoadError('unresolved', message, { at });
  };
  const names = new Set([...types.keys(), ...properties.keys()]);
  return new Map([...names].map((name) => [name, () => recipeOf(name)]));
}

/** The steps of a property's name: `pool.sizes[max]` is pool, sizes, max. */
export function pathOf(key: string): string[] {
  return Array.from(
    key.matchAll(/\[([^\]]*)\]|([^.[]+)/g),
    ([, inner, name]) => inner ?? name ?? '',
  );
}
