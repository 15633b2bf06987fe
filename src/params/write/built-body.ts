import type { Exchange } from '../../core/exchange.js';
import { isMap, mapEntries, mapOf } from '../../core/java/maps.js';
import { depthOf, EACH, fieldsOf, type Path, parsePath } from '../../support/params/paths.js';
import { parameterJson } from '../../support/params/values.js';
import { invalid, within } from '../faults.js';
import type { Notation } from '../media.js';
import { clash, closeGaps, plant } from '../trees.js';
import { formPairs } from './form.js';
import type { OutputOptions } from './options.js';
import { NULL, OMIT, type Outputs } from './outputs.js';
import type { Render } from './template.js';
import { xmlElement } from './xml-values.js';

export interface Field {
  readonly entry: OutputOptions;
  readonly path: Path;
  readonly read: (exchange: Exchange) => unknown;
}

/** One `{name, path}` pair of a body that has no template. */
export function compileField(
  entry: OutputOptions,
  name: Path,
  outputs: Outputs,
  notation: Notation,
): Field {
  let path =
    entry.path === undefined ? name : within(entry, 'path', () => parsePath(entry.path ?? ''));
  // A whole list may go without its last [], on either side.
  if (depthOf(path) === depthOf(name) + 1 && path.at(-1) === EACH) path = path.slice(0, -1);
  else if (depthOf(name) === depthOf(path) + 1 && name.at(-1) === EACH) path = [...path, EACH];
  else if (depthOf(name) !== depthOf(path)) {
    const message = `The name has ${depthOf(name)} [] and the path has ${depthOf(path)}. Make them agree.`;
    throw invalid(entry, 'path', message);
  }
  const value = outputs.value({ kind: 'parameter', path: name });
  const fields = fieldsOf(name);
  const lists = depthOf(path);
  const settle = (item: unknown, depth: number, exchange: Exchange): unknown => {
    if (depth < lists && Array.isArray(item))
      return item.map((inner) => settle(inner, depth + 1, exchange));
    const settled = outputs.settled(item, fields, exchange);
    if (settled === OMIT) return undefined;
    return settled === NULL && notation === 'json' ? null : settled;
  };
  return { entry, path, read: (exchange) => settle(value(exchange), 0, exchange) };
}

/** Builds the body from its fields: the reverse of reading it. */
export function compileBuiltBody(fields: readonly Field[], notation: Notation): Render {
  const [root] = fields[0]?.path ?? [];
  fields.forEach(({ entry, path }, index) => {
    const rival = fields.slice(0, index).find((other) => clash(other.path, path))?.entry;
    if (rival)
      throw invalid(
        entry,
        'path',
        `This path does not fit in one body with that of "${rival.name}".`,
      );
    if (notation === 'xml' && (typeof root !== 'string' || path[0] !== root || path[1] === EACH))
      throw invalid(entry, 'path', 'In XML all paths start with the one root element.');
  });
  return (exchange) => {
    let tree: unknown = typeof root === 'string' ? {} : undefined;
    for (const { path, read } of fields) tree = plant(tree, path, read(exchange));
    for (const { path } of fields) closeGaps(tree, path);
    if (notation === 'json') return parameterJson(tree);
    if (notation === 'form') return formPairs('', tree).join('&');
    const [[, content] = ['', mapOf()]] = isMap(tree) ? mapEntries(tree) : [];
    return xmlElement(`<${String(root)}`, String(root), content, 'The body');
  };
}
