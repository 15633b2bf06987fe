import fs from 'node:fs';
import path from 'node:path';
import { decodeSavedText } from '../core/charsets.js';
import { entryOf, type Node } from '../core/nodes.js';
import type { SourceFile } from '../core/source.js';
import { isResource, resourceAsList } from '../dsl/kubernetes.js';
import type { Problems } from '../dsl/problems.js';
import { itemsOf } from '../dsl/read-options.js';
import { visitAll } from '../dsl/xml/element.js';
import { readXml } from '../dsl/xml/index.js';
import { parseXml } from '../dsl/xml/parse.js';
import { isPropertySource, type ResourceReader } from '../dsl/xml/property-sources.js';
import { readYaml } from '../dsl/yaml.js';
import { defaultTreeLimits, routeFileNesting } from '../runtime/limits.js';
import type { Surroundings } from './endpoints.js';

const nesting = routeFileNesting.schema.parse(undefined);

export function readYamlFile(file: SourceFile, problems: Problems): Node[] {
  return readYaml(file, problems, defaultTreeLimits()).map((document) => {
    const kind = isResource(document) && entryOf(document, 'kind');
    if (!kind) return document;
    const list = resourceAsList(document, problems);
    const message =
      'Only the routes of this resource are converted, not its metadata, traits or dependencies.';
    if (itemsOf(list).length > 0) problems.warn('suspicious', message, kind.value.at);
    return withoutImpliedDefaults(list);
  });
}

/** A Kamelet's parameters are made with these spelt out, at the place of the parameter's name. */
function withoutImpliedDefaults(node: Node): Node {
  if (node.kind === 'scalar') return node;
  if (node.kind === 'list') return { ...node, items: node.items.map(withoutImpliedDefaults) };
  const entries = node.entries.filter(({ key, at, value }) => {
    const isImplied = value.kind === 'scalar' && value.at === at;
    return !isImplied || !['required true', 'secret false'].includes(`${key} ${value.value}`);
  });
  return {
    ...node,
    entries: entries.map((one) => ({ ...one, value: withoutImpliedDefaults(one.value) })),
  };
}

export async function readXmlFile(file: SourceFile, surroundings: Surroundings): Promise<Node[]> {
  const { problems } = surroundings;
  const resource = importReader(file, problems);
  const { documents, properties } = await readXml([file], { ...surroundings, nesting, resource });
  const document = documents.get(file);
  if (!document || itemsOf(document).length === 0) return [];
  visitAll(parseXml(file, nesting), (element) => {
    const message =
      'A route file cannot bring properties. Put them in application.properties, or pass --properties.';
    if (isPropertySource(element)) problems.warn('unsupported', message, element.at);
    if (element.name === 'camelContext' && properties.has('camel.main.name'))
      problems.warn(
        'unsupported',
        "The context's id is now the property camel.main.name.",
        element.at,
      );
  });
  return [document];
}

/** What a Spring file imports becomes part of the output. */
function importReader(file: SourceFile, problems: Problems): ResourceReader {
  return (location, at) => {
    if (!/\.xml$/i.test(location)) return undefined;
    const name = location.replace(/^classpath\*?:\/?|^file:/, '');
    const found = path.resolve(path.dirname(at.file.path ?? file.name), name);
    if (fs.statSync(found, { throwIfNoEntry: false })?.isFile()) {
      const bytes = fs.readFileSync(found);
      return { path: found, bytes, text: decodeSavedText(bytes) };
    }
    problems.warn('unresolved', `${location} is not beside this file.`, at);
    return undefined;
  };
}
