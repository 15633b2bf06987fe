import type { Entry, Node } from '../../core/nodes.js';
import type { DefinitionKind, Vocabulary } from '../../core/plugins.js';
import { LoadError } from '../../core/problems.js';
import { SourceFile } from '../../core/source.js';
import { camelCase } from '../../core/words.js';
import type { Problems } from '../problems.js';
import { BeanReader, isContainerElement } from './beans.js';
import { contentsOf, refuseJvmElement } from './containers.js';
import {
  attributeOf,
  childrenNamed,
  listNode,
  mapNode,
  newElement,
  scalarNode,
  visitAll,
  type XmlElement,
} from './element.js';
import { renewChildren } from './older-names.js';
import { parseXml } from './parse.js';
import { addProperties, isPropertySource, type ResourceReader } from './property-sources.js';
import { Declarations, routesWithinVerbs } from './references.js';
import { NodeMaker } from './to-nodes.js';

export interface XmlSurroundings {
  readonly vocabulary: Vocabulary;
  readonly problems: Problems;
  readonly nesting: number;
  readonly resource: ResourceReader;
}

export interface XmlDocuments {
  /** For each file, the list that it would be in YAML. What it imports is part of it. */
  readonly documents: ReadonlyMap<SourceFile, Node>;
  /** From the files' own property placeholders. */
  readonly properties: ReadonlyMap<string, string>;
}

const KINDS: readonly DefinitionKind[] = ['steps', 'languages', 'formats', 'elements'];

const COLLECTIONS = new Map([
  ['list', 'java.util.ArrayList'],
  ['set', 'java.util.LinkedHashSet'],
  ['map', 'java.util.LinkedHashMap'],
  ['properties', 'java.util.Properties'],
]);

/** Reads the XML files of a run. They are read together, since one may name what another declares. */
export async function readXml(
  files: readonly SourceFile[],
  surroundings: XmlSurroundings,
): Promise<XmlDocuments> {
  const { vocabulary, problems } = surroundings;
  const gatherer = new Gatherer(files, surroundings);
  const itemsByFile = files.map((file) => [file, gatherer.itemsOf(file)] as const);
  const { declarations, containerIds, properties } = gatherer;

  const names = new Set<string>();
  for (const item of itemsByFile.flatMap(([, items]) => items)) {
    declarations.fillIn(item);
    visitAll(item, (element) => {
      if (item.name !== 'bean' && !isContainerElement(element)) renewChildren(element, problems);
      names.add(camelCase(element.name));
    });
  }
  await Promise.all(KINDS.flatMap((kind) => [...names].map((name) => vocabulary.load(kind, name))));

  const documents = new Map<SourceFile, Node>();
  for (const [file, items] of itemsByFile) {
    const at = { file, offset: 0, length: 0 };
    const beans = new BeanReader(problems);
    const maker = new NodeMaker(vocabulary, problems, beans);
    const entries = items.flatMap((item): Entry[] => {
      const bean = beanOf(item, beans);
      if (bean) return [{ key: 'beans', at: item.at, value: listNode([bean], item.at) }];
      if (item.name === 'route') return [{ key: 'route', at: item.at, value: maker.route(item) }];
      if (declarations.checkContextReference(item, containerIds)) return [];
      const isKnown = vocabulary.has('elements', item.name);
      return isKnown || !refuseJvmElement(item, problems) ? [maker.named('elements', item)] : [];
    });
    if (beans.innerBeans.length > 0)
      entries.push({ key: 'beans', at, value: listNode(beans.innerBeans, at) });
    const nodes = entries.map((entry) => mapNode([entry], entry.at));
    documents.set(file, listNode(nodes, at));
  }
  return { documents, properties };
}

/** Camel's parser takes data formats directly within `<camel>`, with no `<dataFormats>` around them. */
function withFormatsGathered(items: XmlElement[], vocabulary: Vocabulary): XmlElement[] {
  const isFormat = (item: XmlElement): boolean =>
    vocabulary.has('formats', item.name) && !isContainerElement(item);
  const formats = items.filter(isFormat);
  const [first] = formats;
  if (!first) return items;
  return [newElement('dataFormats', first, [], formats), ...items.filter((one) => !isFormat(one))];
}

function beanOf(item: XmlElement, beans: BeanReader): Node | undefined {
  if (item.name === 'bean') return beans.bean(item);
  const collection = isContainerElement(item) && COLLECTIONS.get(item.name);
  if (collection) return beans.wrapping(item, collection, beans.value(item));
  const uri = item.name === 'endpoint' && attributeOf(item, 'uri');
  if (!uri) return undefined;
  const query = childrenNamed(item, 'property').map((property) => {
    const valueOf = (name: string): string => attributeOf(property, name)?.value ?? '';
    return `${valueOf('key')}=RAW(${valueOf('value')})`;
  });
  const mark = query.length === 0 ? '' : uri.value.includes('?') ? '&' : '?';
  const whole = scalarNode(uri.value + mark + query.join('&'), uri.valueAt);
  return beans.wrapping(item, 'java.lang.String', whole);
}

/** Parses files, follows their imports, and sets aside what is not a route, bean or element. */
class Gatherer {
  readonly properties = new Map<string, string>();
  readonly containerIds = new Set<string>();
  readonly declarations: Declarations;
  private readonly paths: Set<string | undefined>;

  constructor(
    files: readonly SourceFile[],
    private readonly surroundings: XmlSurroundings,
  ) {
    this.declarations = new Declarations(surroundings.problems);
    this.paths = new Set(files.map(({ path }) => path));
  }

  itemsOf(file: SourceFile): XmlElement[] {
    const { problems, resource } = this.surroundings;
    const root = this.parse(file);
    if (!root) return [];
    const { items, containerIds, contextName } = contentsOf(root, problems);
    for (const id of containerIds) this.containerIds.add(id);
    if (contextName !== undefined) this.properties.set('camel.main.name', contextName);
    return withFormatsGathered(items, this.surroundings.vocabulary).flatMap((item) => {
      if (item.name === 'import') return this.imported(item);
      if (item.name === 'rest') return [item, ...routesWithinVerbs(item, problems)];
      if (!isPropertySource(item)) return this.declarations.keep(item) ? [] : [item];
      addProperties(item, resource, this.properties);
      return [];
    });
  }

  private parse(file: SourceFile): XmlElement | undefined {
    try {
      return parseXml(file, this.surroundings.nesting);
    } catch (refusal) {
      if (!(refusal instanceof LoadError && refusal.where.at)) throw refusal;
      this.surroundings.problems.error(refusal.code, refusal.message, refusal.where.at);
      return undefined;
    }
  }

  private imported(item: XmlElement): XmlElement[] {
    const location = attributeOf(item, 'resource');
    const found = this.surroundings.resource(
      location?.value ?? '',
      location?.valueAt ?? item.at,
      false,
    );
    if (!location || !found || this.paths.has(found.path)) return [];
    this.paths.add(found.path);
    return this.itemsOf(
      new SourceFile(location.value.replace(/^\w+:/, ''), found.text, found.path),
    );
  }
}
