import type { Shape } from '../fields.js';
import type { Problems } from '../problems.js';
import {
  attributeOf,
  newAttribute,
  newElement,
  takeAttribute,
  type XmlAttribute,
  type XmlElement,
} from './element.js';

/** Attributes of Camel 2 and 3. Those that only lost a "Ref" are found without a list. */
const ATTRIBUTES = new Map([
  ['headerName', 'name'],
  ['propertyName', 'name'],
  ['strategyRef', 'aggregationStrategy'],
  ['strategyMethodName', 'aggregationStrategyMethodName'],
  ['strategyMethodAllowNull', 'aggregationStrategyMethodAllowNull'],
  ['messageIdRepositoryRef', 'idempotentRepository'],
  ['processorRef', 'onPrepare'],
  ['loggerRef', 'logger'],
  ['uri', 'path'],
  ['bean', 'ref'],
  ['unmarshalTypeName', 'unmarshalType'],
  ['collectionTypeName', 'collectionType'],
  ['charsetName', 'charset'],
]);

const ELEMENTS = new Map([
  ['batch-config', 'batchConfig'],
  ['stream-config', 'streamConfig'],
  ['gzip', 'gzipDeflater'],
  ['zip', 'zipDeflater'],
  ['zipfile', 'zipFile'],
  ['tarfile', 'tarFile'],
  ['jacksonxml', 'jacksonXml'],
  ['javaScript', 'js'],
  ['hystrix', 'circuitBreaker'],
]);

const BALANCERS = new Set(['failover', 'random', 'roundRobin', 'sticky', 'topic', 'weighted']);
const PATTERNS = new Map([
  ['inOnly', 'InOnly'],
  ['inOut', 'InOut'],
]);
const TAKE_ENDPOINTS = new Set(['from', 'to', 'toD', 'wireTap', 'inOnly', 'inOut']);

/** What Camel's own dumps add to every element. */
const DUMPED = new Set(['customId', 'sourceLineNumber', 'sourceLocation']);

function warn(problems: Problems, old: XmlAttribute | XmlElement, current: string): void {
  problems.warn('deprecated', `"${old.name}" is an older spelling of "${current}".`, old.at);
}

/** The attribute under the name that its option has today. */
export function currentAttribute(
  attribute: XmlAttribute,
  { fields, otherNames, meta }: Shape,
  problems: Problems,
): XmlAttribute {
  const isKnown = (name: string): boolean =>
    fields.has(name) || otherNames.has(name) || (meta.tuning?.includes(name) ?? false);
  if (isKnown(attribute.name)) return attribute;
  const name = ATTRIBUTES.get(attribute.name) ?? attribute.name.replace(/Ref$/, '');
  if (!isKnown(name)) return attribute;
  warn(problems, attribute, name);
  return { ...attribute, name };
}

/** Rewrites the children of an element from the forms of Camel 2 and 3 to today's. */
export function renewChildren(parent: XmlElement, problems: Problems): void {
  if (parent.attributes.some(({ name }) => DUMPED.has(name)))
    parent.attributes = parent.attributes.filter(({ name }) => !DUMPED.has(name));
  parent.children = parent.children.filter(({ name, at }) => {
    if (name !== 'routeProperty') return true;
    problems.warn(
      'no-effect',
      'Only Java code reads a <routeProperty>, so it has no effect here.',
      at,
    );
    return false;
  });
  for (const child of parent.children) {
    renewReference(child, problems);
    const pattern = PATTERNS.get(child.name);
    if (pattern) child.attributes.push(newAttribute('pattern', pattern, child.at));
    const name = pattern ? 'to' : currentName(child, parent);
    if (name === undefined) continue;
    warn(problems, child, name);
    child.name = name;
  }
}

function currentName(
  { name, attributes, text }: XmlElement,
  parent: XmlElement,
): string | undefined {
  if (parent.name === 'loadBalance' && (BALANCERS.has(name) || name === 'custom'))
    return `${name}LoadBalancer`;
  if (name === 'property' && attributes.length === 0 && text.trim()) return 'exchangeProperty';
  return ELEMENTS.get(name);
}

/** `ref` on an endpoint or a marshal step. */
function renewReference(element: XmlElement, problems: Problems): void {
  const isFormat = element.name === 'marshal' || element.name === 'unmarshal';
  if (!isFormat && !(TAKE_ENDPOINTS.has(element.name) && !attributeOf(element, 'uri'))) return;
  const ref = takeAttribute(element, 'ref');
  if (!ref) return;
  warn(problems, ref, isFormat ? `<custom ref="${ref.value}"/>` : `uri="ref:${ref.value}"`);
  if (isFormat) element.children.push(newElement('custom', element, [ref]));
  else element.attributes.push({ ...ref, name: 'uri', value: `ref:${ref.value}` });
}
