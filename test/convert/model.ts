import { BEAN_DECLARATION } from '../../src/core/bean-declaration.js';
import { entryOf } from '../../src/core/nodes.js';
import { SourceFile } from '../../src/core/source.js';
import { parseUri } from '../../src/core/uri.js';
import { readEndpointOptions } from '../../src/dsl/endpoint-options.js';
import { Problems } from '../../src/dsl/problems.js';
import { readDocument } from '../../src/dsl/read-document.js';
import { readOptions } from '../../src/dsl/read-options.js';
import { partReaders, readDeclared } from '../../src/dsl/read-parts.js';
import { readRoute } from '../../src/dsl/read-route.js';
import { Reader } from '../../src/dsl/reader.js';
import { readXml } from '../../src/dsl/xml/index.js';
import { readYaml } from '../../src/dsl/yaml.js';
import { BUILT_IN } from '../../src/runtime/plugins/index.js';
import { Registry } from '../../src/runtime/registry.js';

export const registry = new Registry(BUILT_IN);

/** What the loader reads from a file, as plain data, with placeholders left as they are. */
export async function modelOf(name, text, vocabulary = registry) {
  await Promise.all(
    vocabulary.names('components').map((one) => vocabulary.load('components', one)),
  );
  const file = new SourceFile(name, text);
  const problems = new Problems();
  const reader = new Reader(
    vocabulary,
    problems,
    { resolve: (same) => same },
    () => {},
    partReaders,
  );
  const surroundings = { vocabulary, problems, nesting: 200, resource: () => undefined };
  const documents = name.endsWith('.xml')
    ? (await readXml([file], surroundings)).documents.values()
    : readYaml(file, problems, { nesting: 200, aliasedNodes: 1000 });
  const models = [];
  for (const document of documents) models.push(...(await readDocument(reader, document)));
  // XML has its own order of kinds, and no lists of beans.
  const byKind = {};
  for (const model of models) {
    const data = plain(reader, model);
    (byKind[model.name ?? 'route'] ??= []).push(...(model.name === 'beans' ? data.beans : [data]));
  }
  return byKind;
}

const UNWRITTEN = ['at', 'parts', 'faulty', 'note', 'customId'];

function plain(reader, value, key = '') {
  if (Array.isArray(value)) return value.map((item) => plain(reader, item, key));
  if (typeof value !== 'object' || value === null) return value;
  if (['scalar', 'map', 'list'].includes(value.kind) && value.at) return unread(reader, value, key);
  if (value.kind === 'endpoint') return endpoint(reader, value);
  if (value.kind === 'element') return plain(reader, value.options);
  if (value.kind === 'route') {
    const options = Object.entries(value.options).filter(
      ([name]) => !/^(from|steps|on[A-Z]\w+|intercept\w*|errorHandler)$/.test(name),
    );
    return plain(reader, { ...value, kind: undefined, options: Object.fromEntries(options) });
  }
  const entries = Object.entries(value)
    .filter(([name]) => !UNWRITTEN.includes(name))
    .map(([name, inner]) => [
      name === 'from' && inner?.kind === 'map' ? 'route' : name,
      name === 'expression' && typeof inner === 'string' && value.trim
        ? inner.trim()
        : plain(reader, inner, name),
    ]);
  return Object.fromEntries(entries);
}

function unread(reader, node, key) {
  const { at } = node;
  const element = key !== 'beans' && reader.vocabulary.loaded('elements', key);
  if (key === 'from')
    return unread(reader, { kind: 'map', entries: [{ key, at, value: node }], at }, 'route');
  if (key === 'route') return plain(reader, readRoute(reader, node, at));
  if (key === 'beans')
    return plain(reader, readOptions(reader, BEAN_DECLARATION, node, { name: key }, at));
  if (!element) return data(node);
  const entry = entryOf(node, key) ?? { key, at, value: node };
  return plain(reader, readDeclared(reader, element, element.options, entry).options);
}

function data(node) {
  if (node.kind === 'scalar') return node.value;
  if (node.kind === 'list') return { ...node.items.map(data) };
  return Object.fromEntries(node.entries.map(({ key, value }) => [key, data(value)]));
}

function endpoint(reader, model) {
  const parsed = parseUri(model.uri);
  const component = parsed && reader.vocabulary.loaded('components', parsed.scheme);
  if (!component) return { uri: model.uri, parameters: data({ entries: model.parameters }) };
  const { options, extraParameters } = readEndpointOptions(
    reader,
    component,
    model,
    parsed,
    new Map(),
  );
  return { scheme: parsed.scheme, options: plain(reader, options), extraParameters };
}
