import type { ElementModel, RouteModel } from '../core/model.js';
import { type Entry, entryOf, type Node } from '../core/nodes.js';
import { camelCase } from '../core/words.js';
import { isResource, resourceAsList } from './kubernetes.js';
import { itemsOf, warnOfOldSpelling } from './read-options.js';
import { readDeclared } from './read-parts.js';
import { readRoute } from './read-route.js';
import type { Reader } from './reader.js';

/** The routes and other elements of one document, in their order. */
export async function readDocument(
  reader: Reader,
  document: Node,
): Promise<(RouteModel | ElementModel)[]> {
  const list = isResource(document) ? resourceAsList(document, reader.problems) : document;
  await reader.prepare(list);
  return itemsOf(list).flatMap((item): (RouteModel | ElementModel)[] => {
    if (item.kind !== 'map') {
      reader.problems.error(
        'invalid-structure',
        'A route file is a list of "- route:", "- from:" and the like.',
        item.at,
      );
      return [];
    }
    // A bare `from` is a route without the wrapper; its `steps` may stand beside it.
    const from = entryOf(item, 'from');
    if (from) return [readRoute(reader, item, from.at)];
    return item.entries.flatMap((entry) => readElement(reader, entry) ?? []);
  });
}

function readElement(reader: Reader, entry: Entry): RouteModel | ElementModel | undefined {
  const { key, at } = entry;
  if (key === 'route') return readRoute(reader, entry.value, at);
  const name = camelCase(key);
  const definition = reader.vocabulary.loaded('elements', name);
  if (!definition) {
    const candidates = ['route', 'from', ...reader.vocabulary.names('elements')];
    reader.problems.unknown({ kind: 'element', name: key, at, candidates });
    return undefined;
  }
  if (name !== key) warnOfOldSpelling(reader, key, name, at);
  return { kind: 'element', ...readDeclared(reader, definition, definition.options, entry) };
}
