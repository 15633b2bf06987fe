import type { EndpointModel } from '../core/model.js';
import { type Entry, entryOf, isEmptyNode, type Node } from '../core/nodes.js';
import { OMITTED } from './placeholders.js';
import type { Reader } from './reader.js';

/** A URI and the `parameters` beside it, with placeholders resolved. Its options are checked later. */
export function readEndpoint(
  reader: Reader,
  uri: Node,
  parameters: Node | undefined,
): EndpointModel | undefined {
  const inner = entryOf(uri, 'uri');
  if (inner) return readEndpoint(reader, inner.value, entryOf(uri, 'parameters')?.value);
  if (uri.kind !== 'scalar' || !uri.value?.trim()) {
    reader.problems.error(
      'invalid-uri',
      'An endpoint URI is expected here, such as direct:orders.',
      uri.at,
    );
    return undefined;
  }
  const { value, faulty } = reader.collect(() => ({
    uri: joinUriLines(reader.text(uri)),
    parameters: readParameters(reader, parameters),
  }));
  return reader.addPart({ kind: 'endpoint', ...value, at: uri.at, faulty });
}

/** Long URIs are often broken over lines. */
export function joinUriLines(uri: string): string {
  return (
    uri
      .trim()
      .replace(/(?<!\s)\s*\n\s*/g, '')
      // Only the first ? starts the query; a later one may stand in a cron expression.
      .replace(/(?<!\s)\s*\?\s*/, '?')
      .replace(/(?:(?<!\s)\s+)?&\s*/g, '&')
  );
}

function readParameters(reader: Reader, node: Node | undefined): Entry[] {
  if (!node || isEmptyNode(node)) return [];
  if (node.kind === 'map') return resolveEntries(reader, node.entries);
  reader.problems.error('invalid-structure', '"parameters" takes a map of options.', node.at);
  return [];
}

function resolveEntries(reader: Reader, entries: readonly Entry[]): Entry[] {
  return entries
    .map((entry) => ({ ...entry, value: resolve(reader, entry.value) }))
    .filter(
      ({ value }) => value.kind !== 'scalar' || (value.value !== null && value.value !== OMITTED),
    );
}

function resolve(reader: Reader, node: Node): Node {
  if (node.kind === 'list')
    return { ...node, items: node.items.map((item) => resolve(reader, item)) };
  if (node.kind === 'map') return { ...node, entries: resolveEntries(reader, node.entries) };
  return node.value === null ? node : { ...node, value: reader.text(node), final: true };
}
