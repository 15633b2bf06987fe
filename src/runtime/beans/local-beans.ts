import { BEAN_DECLARATION } from '../../core/bean-declaration.js';
import { entryOf, type Node } from '../../core/nodes.js';
import type { Placeholders } from '../../dsl/placeholders.js';
import type { BeanScope } from './bean-scope.js';
import { beansOf } from './registry.js';

/** Declares the beans of one use of a template, and gives the placeholders that its route is read with. */
export async function withLocalBeans(
  outer: BeanScope,
  parameters: ReadonlyMap<string, string | null>,
  nodes: readonly Node[],
): Promise<Placeholders> {
  const { load } = outer.frame;
  const names = new Map<string, string>();
  for (const node of nodes) {
    const name = entryOf(node, 'name')?.value;
    if (name?.kind === 'scalar' && name.value) names.set(name.value, load.nextId(`${name.value}-`));
  }
  const placeholders = outer.frame.placeholders.withParameters(new Map([...parameters, ...names]));
  if (nodes.length === 0) return placeholders;
  const scope = outer.plain({ placeholders });
  const beans = beansOf(scope);
  beans.addLocalNames(placeholders, names);
  for (const node of nodes) {
    const declaration = await scope.read(BEAN_DECLARATION, node, 'templateBean');
    if (declaration) beans.declare(declaration, scope, names.get(declaration.name));
  }
  // Not awaited: one of them may wait for the route that is being added.
  load.waitFor(beans.makeAll(scope));
  return placeholders;
}
