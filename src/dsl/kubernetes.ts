import { type Entry, entryOf, isEmptyNode, type Node, nodeOf } from '../core/nodes.js';
import type { Position } from '../core/source.js';
import { didYouMean } from '../core/suggest.js';
import type { Problems } from './problems.js';
import { itemsOf } from './read-options.js';

/* Camel's Kubernetes resources, rewritten as the routes and templates that they stand for. */

function child(node: Node | undefined, ...keys: string[]): Node | undefined {
  const found = keys.reduce((inner, key) => entryOf(inner, key)?.value, node);
  return found && !(isEmptyNode(found) && found.kind === 'scalar' && found.value !== '')
    ? found
    : undefined;
}

const textOf = (node: Node | undefined): string | undefined =>
  node?.kind === 'scalar' ? (node.value ?? undefined) : undefined;

const listed = (node: Node | undefined): readonly Node[] => (node ? itemsOf(node) : []);

const entriesOf = (node: Node | undefined): readonly Entry[] =>
  node?.kind === 'map' ? node.entries : [];

function mapOf(at: Position, fields: Readonly<Record<string, Node | Node[] | undefined>>): Node {
  const entries = Object.entries(fields).flatMap(([key, value]): Entry[] => {
    if (value === undefined) return [];
    return [{ key, at, value: Array.isArray(value) ? { kind: 'list', items: value, at } : value }];
  });
  return { kind: 'map', entries, at };
}

export function isResource(document: Node): boolean {
  return entryOf(document, 'kind') !== undefined && entryOf(document, 'apiVersion') !== undefined;
}

/** The list that a resource would be in a plain route file. */
export function resourceAsList(resource: Node, problems: Problems): Node {
  const kind = child(resource, 'kind') ?? resource;
  const name = textOf(kind) ?? '';
  const convert = CONVERTERS.get(name);
  if (!convert) {
    const hint = didYouMean(name, CONVERTERS.keys());
    const message = `The kind ${name} is not Kamelet, Pipe, KameletBinding or Integration`;
    if (hint) problems.error('unknown-element', `${message}.${hint}`, kind.at);
    else problems.warn('unsupported', `${message}, and is left out.`, kind.at);
  }
  return { kind: 'list', items: convert?.(resource, problems) ?? [], at: resource.at };
}

/** The properties that resources set through their traits. */
export function propertiesOfResources(documents: readonly Node[]): Map<string, string> {
  const lines = documents.filter(isResource).flatMap((resource) =>
    [child(resource, 'spec'), child(resource, 'spec', 'integration')].flatMap((spec) => [
      ...listed(child(spec, 'traits', 'camel', 'properties')),
      ...listed(child(spec, 'traits', 'camel', 'configuration', 'properties')),
      ...listed(child(spec, 'configuration'))
        .filter((item) => textOf(child(item, 'type')) === 'property')
        .map((item) => child(item, 'value')),
    ]),
  );
  return new Map(
    lines.flatMap((line) => {
      const text = textOf(line) ?? '';
      const mark = text.indexOf('=');
      return mark > 0 ? [[text.slice(0, mark).trim(), text.slice(mark + 1).trim()] as const] : [];
    }),
  );
}

function required(resource: Node, problems: Problems, ...keys: string[]): Node | undefined {
  const found = child(resource, ...keys);
  const kind = child(resource, 'kind') ?? resource;
  if (!found)
    problems.error(
      'missing-option',
      `This ${textOf(kind) ?? ''} needs ${keys.join('.')}.`,
      kind.at,
    );
  return found;
}

function kamelet(resource: Node, problems: Problems): Node[] {
  const id = required(resource, problems, 'metadata', 'name');
  const template =
    child(resource, 'spec', 'flow') ?? required(resource, problems, 'spec', 'template');
  if (!id || !template) return [];
  const definition = child(resource, 'spec', 'definition');
  const requiredNames = listed(child(definition, 'required')).map(textOf);
  const parameters = entriesOf(child(definition, 'properties')).map(({ key, at, value }) =>
    mapOf(at, {
      name: nodeOf(key, at, true),
      required: nodeOf(requiredNames.includes(key), at),
      secret: nodeOf(textOf(child(value, 'format')) === 'password', at),
      defaultValue: child(value, 'default'),
    }),
  );
  const own = entriesOf(mapOf(id.at, { id, parameters }));
  const entries = [...own, ...entriesOf(template).filter(({ key }) => key !== 'id')];
  return [mapOf(id.at, { routeTemplate: { kind: 'map', entries, at: id.at } })];
}

function integration(resource: Node, problems: Problems): Node[] {
  const sources = entryOf(child(resource, 'spec'), 'sources');
  if (!sources) return [...listed(required(resource, problems, 'spec', 'flows'))];
  const message =
    'The "sources" of an Integration are not read. Save each as a file, or use "flows".';
  problems.error('unsupported', message, sources.at);
  return [...listed(child(resource, 'spec', 'flows'))];
}

interface PipeEnd {
  readonly at: Position;
  readonly uri: Node;
  readonly parameters: Node | undefined;
  readonly isKamelet: boolean;
}

function knativeUri(kind: string, name: string, type: string | undefined): string | undefined {
  if (kind === 'Broker') return `knative:event${type ? `/${type}` : ''}?kind=Broker&name=${name}`;
  return kind.endsWith('Channel') ? `knative:channel/${name}` : undefined;
}

function withoutType(parameters: Node | undefined): Node | undefined {
  if (parameters?.kind !== 'map') return parameters;
  return { ...parameters, entries: parameters.entries.filter(({ key }) => key !== 'type') };
}

function pipeEnd(node: Node, problems: Problems): PipeEnd | undefined {
  const { at } = node;
  const dataTypes = entryOf(node, 'dataTypes');
  if (dataTypes)
    problems.error('unsupported', 'Conversion by dataTypes is not supported.', dataTypes.at);
  const parameters = child(node, 'properties') ?? child(node, 'parameters');
  const uri = child(node, 'uri');
  if (uri) return { at, uri, parameters, isKamelet: false };
  const name = child(node, 'ref', 'name');
  if (!name) {
    problems.error('missing-option', 'This needs a "uri", or a "ref" with a name.', at);
    return undefined;
  }
  const kind = textOf(child(node, 'ref', 'kind')) ?? 'Kamelet';
  const knative = knativeUri(kind, textOf(name) ?? '', textOf(child(parameters, 'type')));
  if (knative)
    return {
      at,
      uri: nodeOf(knative, name.at),
      parameters: withoutType(parameters),
      isKamelet: false,
    };
  if (kind !== 'Kamelet' && kind !== 'KafkaTopic') {
    problems.error(
      'unsupported',
      `The kind ${kind} exists only in a cluster. Give a "uri" instead.`,
      name.at,
    );
    return undefined;
  }
  const isKamelet = kind === 'Kamelet';
  const written = `${isKamelet ? 'kamelet' : 'kafka'}:${textOf(name) ?? ''}`;
  return { at, uri: nodeOf(written, name.at), parameters, isKamelet };
}

const endpointOf = ({ at, uri, parameters }: PipeEnd): Node => mapOf(at, { uri, parameters });

/** What follows a Kamelet goes within it, so that one which splits or gathers messages can hand each on. */
function withStepBefore(following: Node[], step: PipeEnd): Node[] {
  const { at, uri, parameters } = step;
  if (!step.isKamelet) return [mapOf(at, { to: endpointOf(step) }), ...following];
  return [mapOf(at, { kamelet: mapOf(at, { name: uri, parameters, steps: following }) })];
}

function pipeErrorHandler({ key, at, value }: Entry, problems: Problems): Node | undefined {
  if (key === 'none') return mapOf(at, { noErrorHandler: mapOf(at, {}) });
  const redeliveryPolicy = child(value, 'parameters');
  if (key === 'log') return mapOf(at, { defaultErrorHandler: mapOf(at, { redeliveryPolicy }) });
  const target =
    key === 'sink' || key === 'dead-letter-channel' ? child(value, 'endpoint') : undefined;
  if (!target)
    problems.error(
      'invalid-value',
      'An errorHandler is none, log, or a sink with an endpoint.',
      at,
    );
  const end = target && pipeEnd(target, problems);
  if (!end) return undefined;
  return mapOf(at, {
    deadLetterChannel: mapOf(at, { deadLetterUri: endpointOf(end), redeliveryPolicy }),
  });
}

function pipe(resource: Node, problems: Problems): Node[] {
  const spec = child(resource, 'spec');
  const written = required(resource, problems, 'spec', 'source');
  const source = written && pipeEnd(written, problems);
  const middle = listed(child(spec, 'steps')).flatMap((step) => pipeEnd(step, problems) ?? []);
  const sink = listed(child(spec, 'sink')).flatMap((step) => pipeEnd(step, problems) ?? []);
  const [handler] = entriesOf(child(spec, 'errorHandler'));
  const errorHandler = handler && pipeErrorHandler(handler, problems);
  if (!source) return [];
  const last = sink.map((end) => mapOf(end.at, { to: endpointOf(end) }));
  const { at, uri, parameters } = source;
  const from = mapOf(at, { uri, parameters, steps: middle.reduceRight(withStepBefore, last) });
  return [
    mapOf(at, {
      route: mapOf(at, { id: child(resource, 'metadata', 'name'), errorHandler, from }),
    }),
  ];
}

const CONVERTERS = new Map([
  ['Kamelet', kamelet],
  ['Pipe', pipe],
  ['KameletBinding', pipe],
  ['Integration', integration],
]);
