import path from 'node:path';
import type { Surroundings } from './endpoints.js';
import { CLAUSES, type Item, itemNamed, itemsWithin, textItem, textOf, withItems } from './tree.js';

const isRule = ({ name }: Item): boolean => name === 'errorHandler' || CLAUSES.includes(name);

/**
 * Camel's XML has no error handler or clause at the top of a file. They move into a route
 * configuration that the file's routes name, so that they do not reach the routes of other files.
 */
export function withRulesInConfiguration(
  items: readonly Item[],
  { vocabulary, problems }: Surroundings,
): readonly Item[] {
  const rules = items.filter(isRule);
  const [first] = rules;
  const schema = vocabulary.loaded('elements', 'routeConfiguration')?.options;
  if (!first || !schema) return items;
  const { at } = first;
  const others = items.filter((item) => !isRule(item));
  // A route that names a configuration would lose the file's nameless one.
  const isNameless = others.some(
    (one) => one.name === 'routeConfiguration' && !itemNamed(one, 'id'),
  );
  const id = path.basename(at.file.name).replace(/\..*/, '').replace(/\W+/g, '-') + '-rules';
  const effect = isNameless
    ? 'with no id, which holds for the routes of all files that name none'
    : `"${id}", which the file's routes name; one without an id no longer holds for them`;
  const message = `Camel's XML has no ${first.name} at the top of a file. It is now in a routeConfiguration ${effect}.`;
  problems.warn('suspicious', message, at);
  const own = isNameless ? rules : [textItem('id', id, at), ...rules];
  const configuration: Item = {
    name: 'routeConfiguration',
    at,
    value: { kind: 'options', schema, items: own },
  };
  return [configuration, ...(isNameless ? others : others.map((item) => naming(item, id)))];
}

function naming(item: Item, id: string): Item {
  if (item.name === 'routeTemplate')
    return withItems(
      item,
      itemsWithin(item).map((inner) => naming(inner, id)),
    );
  if (item.name !== 'route') return item;
  const named = itemNamed(item, 'routeConfigurationId');
  const ids = [id, textOf(named)].filter(Boolean).join(',');
  const rest = itemsWithin(item).filter((one) => one !== named);
  return withItems(item, [...rest, textItem('routeConfigurationId', ids, item.at)]);
}
