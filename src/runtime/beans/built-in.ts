import { createHash } from 'node:crypto';
import type { Bean } from '../../core/context.js';
import type { BeanTypeDefinition } from '../../core/definitions.js';
import type { Entry, Node } from '../../core/nodes.js';
import { AlreadyReported, LoadError } from '../../core/problems.js';
import { didYouMean, looseName } from '../../core/suggest.js';
import { describeShape, type Shape } from '../../dsl/fields.js';
import { readOptions } from '../../dsl/read-options.js';
import type { BeanScope } from './bean-scope.js';
import { pathOf, type Recipe } from './recipe.js';

/** Makes a bean of a class that camelts provides. Its properties are checked as a step's options are. */
export async function makeBuiltIn(
  type: BeanTypeDefinition,
  recipe: Recipe,
  key: string,
  outer: BeanScope,
): Promise<Bean> {
  const entries = [...argumentEntries(type, recipe), ...propertyEntries(type, recipe, outer)];
  const node: Node = { kind: 'map', entries, at: recipe.at };
  const reader = outer.reader();
  await reader.prepare(node);
  const { value: options, faulty } = reader.collect(() =>
    readOptions(reader, type.options, node, { name: type.name }, recipe.at),
  );
  if (faulty) throw new AlreadyReported();
  const scope = outer.plain({ ...outer.frame, options });
  const texts = textsOf(node, scope);
  // A bean changes when one that it refers to does.
  for (const text of texts)
    if (/^#(bean:)?[\w.-]+$/.test(text) && scope.hasBean(text.replace(/^#(bean:)?/, '')))
      await scope.bean(text);
  const identity = identityOf(key, [type.name, ...texts, ...(scope.frame.inputs ?? [])]);
  const value: unknown = await type.create(options, scope, identity);
  return { className: type.name, identity, isUserCode: false, value };
}

export function identityOf(key: string, inputs: readonly string[]): string {
  return `bean ${key} ${createHash('sha1').update(JSON.stringify(inputs)).digest('hex')}`;
}

/** Every key and value in a tree, with placeholders resolved. */
export function textsOf(node: Node, scope: BeanScope): string[] {
  if (node.kind === 'scalar') return [scope.reader().text(node)];
  if (node.kind === 'list') return node.items.flatMap((item) => textsOf(item, scope));
  return node.entries.flatMap(({ key, value }) => [key, ...textsOf(value, scope)]);
}

function argumentEntries(type: BeanTypeDefinition, recipe: Recipe): Entry[] {
  const names = type.constructorOptions ?? [];
  return recipe.arguments.map((value, index) => {
    const key = names[index];
    if (key !== undefined) return { key, value, at: value.at };
    const taken = names.length > 0 ? `only ${names.join(', ')}` : 'none';
    const message = `Of constructor arguments, ${type.name} takes ${taken} here. Use "properties".`;
    throw new LoadError('unsupported', message, { at: value.at });
  });
}

function propertyEntries(type: BeanTypeDefinition, recipe: Recipe, scope: BeanScope): Entry[] {
  const shape = describeShape(type.options);
  const names = [...shape.fields.keys(), ...shape.otherNames.keys(), ...(shape.meta.tuning ?? [])];
  const entries: Entry[] = [];
  for (const entry of recipe.properties) {
    const [head = '', ...rest] = pathOf(entry.key);
    const name = names.find((candidate) => looseName(candidate) === looseName(head));
    const openMap = catchAll(shape);
    if (name !== undefined) {
      const isRecord = shape.fields.get(name)?.kind === 'record' && rest.length > 0;
      insert(entries, [name, ...(isRecord ? [rest.join('.')] : rest)], entry);
    } else if (openMap) insert(entries, [openMap, [head, ...rest].join('.')], entry);
    else {
      // A Java class has more properties than are listed anywhere, so only a near miss is a typo.
      const suggestion = didYouMean(head, names);
      const message = `"${head}" is not a property of ${type.name} in camelts.${suggestion}`;
      scope.error(suggestion ? 'unknown-option' : 'unsupported', message, { at: entry.at });
    }
  }
  return entries;
}

/** A type whose shorthand is a map takes any property, into that map. */
function catchAll({ meta, fields }: Shape): string | undefined {
  return fields.get(meta.shorthand ?? '')?.kind === 'record' ? meta.shorthand : undefined;
}

function insert(entries: Entry[], [key = '', ...rest]: readonly string[], entry: Entry): void {
  if (rest.length === 0) {
    entries.push({ ...entry, key });
    return;
  }
  const index = entries.findIndex((other) => other.key === key);
  const earlier = index < 0 ? undefined : entries.splice(index, 1)[0]?.value;
  const inner = earlier?.kind === 'map' ? [...earlier.entries] : [];
  insert(inner, rest, entry);
  entries.push({ key, at: entry.at, value: { kind: 'map', entries: inner, at: entry.at } });
}
