import type { ComponentDefinition } from '../core/definitions.js';
import type { EndpointModel, Options } from '../core/model.js';
import { type Entry, type Node, nodeOf } from '../core/nodes.js';
import { narrow, type Position } from '../core/source.js';
import { looseName } from '../core/suggest.js';
import { type ParsedUri, unwrapRaw } from '../core/uri.js';
import { describeShape, type Shape } from './fields.js';
import { OMITTED, UNRESOLVED } from './placeholders.js';
import { itemsOf, readOptions } from './read-options.js';
import type { Reader } from './reader.js';

export interface CheckedEndpoint {
  readonly options: Options;
  readonly extraParameters: [name: string, value: string][];
  /** The whole endpoint as one URI, the same however it was written. */
  readonly uri: string;
  readonly faulty: boolean;
}

/** Checks the options from `camel.component.*` settings, the path, the query and `parameters`, of which the later win. */
export function readEndpointOptions(
  reader: Reader,
  component: ComponentDefinition,
  endpoint: EndpointModel,
  parsed: ParsedUri,
  settings: ReadonlyMap<string, string>,
  ofBean: readonly Entry[] = [],
): CheckedEndpoint {
  const shape = describeShape(component.options);
  const written = [...queryEntries(endpoint, parsed), ...endpoint.parameters.map(withoutRaw)];
  const ofSettings = [...settings].map(([key, value]) => ({
    key,
    at: endpoint.at,
    value: nodeOf(value, endpoint.at),
  }));
  const inherited = [...ofBean, ...ofSettings];
  const declared = new Map<string, Entry>();
  const extraParameters: [string, string][] = [];
  for (const entry of [
    ...inherited,
    ...pathEntries(component.path, parsed.path, endpoint.at),
    ...written,
  ]) {
    const known = asDeclared(shape, entry, declared);
    if (known || !component.lenient || inherited.includes(entry))
      declared.set(known?.key ?? entry.key, known ?? entry);
    else
      for (const item of entry.value.kind === 'list' ? entry.value.items : [entry.value])
        extraParameters.push([entry.key, textOf(item)]);
  }
  const node: Node = {
    kind: 'map',
    entries: [...declared.values()].map(withStandIn(shape)),
    at: endpoint.at,
  };
  const subject = { name: component.name, section: 'components' } as const;
  const {
    value: options,
    faulty,
    parts,
  } = reader.collect(() => readOptions(reader, component.options, node, subject, endpoint.at));
  return {
    options,
    extraParameters,
    uri: canonicalUri(parsed, component.path, declared, written),
    faulty: faulty || endpoint.faulty || parts.some((part) => part.faulty),
  };
}

/** An unresolved value is reported already; its option must not also be called missing or invalid. */
function withStandIn(shape: Shape): (entry: Entry) => Entry {
  return (entry) => {
    const text = textOf(entry.value);
    if (!text.includes(UNRESOLVED) || !shape.fields.get(entry.key)?.required) return entry;
    return { ...entry, value: nodeOf(text.replaceAll(UNRESOLVED, '1'), entry.value.at, true) };
  };
}

function textOf(node: Node): string {
  if (node.kind === 'scalar') return node.value ?? '';
  if (node.kind === 'list') return itemsOf(node).map(textOf).join(',');
  return node.entries.map(({ key, value }) => `${key}:${textOf(value)}`).join(',');
}

function withoutRaw(entry: Entry): Entry {
  const { value } = entry;
  if (value.kind !== 'scalar' || value.fromMessage) return entry;
  return { ...entry, value: { ...value, value: unwrapRaw(value.value ?? '') ?? value.value } };
}

// Finding the place of a parameter takes a pass over the whole URI.
const MOST_PLACED = 100;

function queryEntries({ uri, at }: EndpointModel, { query }: ParsedUri): Entry[] {
  const place = (offset: number, length: number): Position =>
    query.length > MOST_PLACED ? at : narrow(at, uri, offset, length);
  return query
    .filter(({ value }) => value !== OMITTED)
    .map(({ name, value, offset, valueOffset, valueLength }) => ({
      key: name,
      at: place(offset, name.length),
      value: nodeOf(value, place(valueOffset, valueLength), true),
    }));
}

/** Splits a path by a pattern such as `host:port/directoryName`. The last option takes what is left. */
function pathEntries(pattern: string, path: string, at: Position): Entry[] {
  const tokens = pattern.split(/([:/])/);
  const entries: Entry[] = [];
  let rest = path;
  for (let index = 0; index < tokens.length && rest !== '';) {
    const key = tokens[index] as string;
    const cut = nextCut(tokens, index, rest);
    const text = cut ? rest.slice(0, cut.offset) : rest;
    if (text !== '') entries.push({ key, at, value: nodeOf(text, at, true) });
    rest = cut ? rest.slice(cut.offset + 1) : '';
    index = cut?.next ?? tokens.length;
  }
  return entries;
}

// The nearest of the marks still to come, so that `host/folder` skips the port.
function nextCut(
  tokens: string[],
  index: number,
  rest: string,
): { offset: number; next: number } | undefined {
  let cut: { offset: number; next: number } | undefined;
  for (let mark = index + 1; mark < tokens.length; mark += 2) {
    const offset = rest.indexOf(tokens[mark] as string);
    if (offset >= 0 && offset < (cut?.offset ?? Infinity)) cut = { offset, next: mark + 1 };
  }
  return cut;
}

const looseNames = new WeakMap<Shape, Map<string, string>>();

/** The entry under its declared name: endpoint options ignore letter case, and `map.key=value` fills a map. */
function asDeclared(
  shape: Shape,
  entry: Entry,
  declared: ReadonlyMap<string, Entry>,
): Entry | undefined {
  let names = looseNames.get(shape);
  if (!names) {
    const own = [...shape.fields.keys(), ...(shape.meta.tuning ?? [])].map(
      (name) => [name, name] as const,
    );
    names = new Map(
      [...shape.otherNames, ...own].map(([written, name]) => [looseName(written), name]),
    );
    looseNames.set(shape, names);
  }
  const key = names.get(looseName(entry.key));
  if (key !== undefined) return { ...entry, key };
  const [, prefix = '', inner = ''] = /^([^.[]+)[.[](.+?)\]?$/.exec(entry.key) ?? [];
  const mapName = names.get(looseName(prefix));
  if (mapName === undefined || shape.fields.get(mapName)?.kind !== 'record') return undefined;
  const earlier = declared.get(mapName)?.value;
  const entries = [...(earlier?.kind === 'map' ? earlier.entries : []), { ...entry, key: inner }];
  return { key: mapName, at: entry.at, value: { kind: 'map', entries, at: entry.at } };
}

function canonicalUri(
  { scheme }: ParsedUri,
  pattern: string,
  declared: ReadonlyMap<string, Entry>,
  written: readonly Entry[],
): string {
  const pathNames = pattern.split(/[:/]/).map(looseName);
  const path = pattern.replace(/([:/]?)(\w+)/g, (_, mark: string, name: string) => {
    const entry = declared.get(name);
    return entry ? mark + textOf(entry.value) : '';
  });
  const query = written
    .filter(({ key }) => !pathNames.includes(looseName(key)))
    .map(({ key, value }) => `${key}=${textOf(value)}`)
    .sort();
  return `${scheme}://${path}${query.length > 0 ? '?' : ''}${query.join('&')}`;
}
