import { type Entry, entryOf, type MapNode, type Node, nodeOf } from '../core/nodes.js';
import type { Position } from '../core/source.js';
import { camelCase } from '../core/words.js';
import { itemsOf } from '../dsl/read-options.js';
import { generatedName } from '../dsl/xml/beans.js';
import { listNode, mapNode } from '../dsl/xml/element.js';
import { CLAUSES } from './tree.js';

/* Forms that differ from today's by more than a name, rewritten node for node. */

export const entriesOf = (node: Node | undefined): readonly Entry[] =>
  node?.kind === 'map' ? node.entries : [];

const single = (key: string, value: Node, at: Position): MapNode =>
  mapNode([{ key, at, value }], at);

function without(node: Node, ...keys: string[]): Entry[] {
  return entriesOf(node).filter(({ key }) => !keys.includes(camelCase(key)));
}

/** Steps and clauses stand among the steps of `from`, and the error handler beside it. */
export function currentRoute(route: Node): Node {
  const from = entryOf(route, 'from');
  if (!from) return route;
  const all = [...entriesOf(route), ...entriesOf(from.value)];
  const clauses = all
    .filter(({ key }) => CLAUSES.includes(camelCase(key)))
    .flatMap(({ key, value }) =>
      itemsOf(value).map((item) => (entryOf(item, key) ? item : single(key, item, item.at))),
    );
  const written = [from.value, route].flatMap((owner) => {
    const steps = entryOf(owner, 'steps');
    return steps ? itemsOf(steps.value) : [];
  });
  const isHandler = ({ key }: Entry): boolean => camelCase(key) === 'errorHandler';
  const handlers = [from.value, ...written].flatMap((owner) => entriesOf(owner).filter(isHandler));
  const steps = [...clauses, ...written.filter((step) => !entriesOf(step).some(isHandler))];
  const inner = [
    ...without(from.value, 'steps', 'errorHandler', ...CLAUSES),
    {
      key: 'steps',
      at: entryOf(from.value, 'steps')?.at ?? from.at,
      value: listNode(steps, from.at),
    },
  ];
  const ownHandlers = handlers.flatMap((handler) =>
    itemsOf(handler.value).map((value) => entryOf(value, handler.key) ?? { ...handler, value }),
  );
  const outer = [...without(route, 'from', 'steps', ...CLAUSES), ...ownHandlers];
  return mapNode([...outer, { ...from, value: mapNode(inner, from.value.at) }], route.at);
}

/** `transform` with a data type in place of an expression became a step of its own. */
export function currentStep(step: Entry): Entry {
  return step.key === 'transform' && entryOf(step.value, 'toType')
    ? { ...step, key: 'transformDataType' }
    : step;
}

/** A template's bare `from` gets its `route`. */
export function currentTemplate(template: Node): Node {
  const from = entryOf(template, 'from');
  if (!from || entryOf(template, 'route')) return template;
  const route = { ...from, key: 'route', value: mapNode([from], from.at) };
  return mapNode([...without(template, 'from'), route], template.at);
}

/** A REST verb takes only `to`, so its steps become a route of their own. */
export function currentVerb(verb: Node): { verb: Node; route?: Entry } {
  const old = ['steps', 'route', 'toD'].map((key) => entryOf(verb, key)).find(Boolean);
  if (!old || entryOf(verb, 'to')) return { verb };
  const { key, at, value } = old;
  const uri = nodeOf(`direct:${generatedName(at)}`, at);
  const steps = key === 'toD' ? listNode([mapNode([old], at)], at) : value;
  const body = key === 'route' ? entriesOf(value) : [{ key: 'steps', at, value: steps }];
  const from = { key: 'from', at, value: single('uri', uri, at) };
  return {
    verb: mapNode([...without(verb, key), { key: 'to', at, value: uri }], verb.at),
    route: { key: 'route', at, value: mapNode([from, ...body], at) },
  };
}

/** Properties and constructor arguments as maps. */
export function currentBean(bean: Node): Node {
  if (bean.kind !== 'map') return bean;
  const listed = entryOf(bean, 'property');
  const pairs = (listed ? itemsOf(listed.value) : []).map((pair): Entry => {
    const key = entryOf(pair, 'key')?.value;
    const value = entryOf(pair, 'value')?.value ?? nodeOf(null, pair.at);
    return { key: key?.kind === 'scalar' ? (key.value ?? '') : '', at: pair.at, value };
  });
  const entries = (listed ? without(bean, 'property', 'properties') : bean.entries).map((entry) => {
    if (entry.key !== 'constructors' || entry.value.kind !== 'list') return entry;
    const byIndex = entry.value.items.map((value, index) => ({ ...entry, key: `${index}`, value }));
    return { ...entry, value: mapNode(byIndex, entry.at) };
  });
  if (!listed) return mapNode(entries, bean.at);
  const all = mapNode([...entriesOf(entryOf(bean, 'properties')?.value), ...pairs], listed.at);
  return mapNode([...entries, { key: 'properties', at: listed.at, value: all }], bean.at);
}
