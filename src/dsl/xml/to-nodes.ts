import type * as z from 'zod';
import type { Entry, Node } from '../../core/nodes.js';
import type { DefinitionKind, Vocabulary } from '../../core/plugins.js';
import { camelCase } from '../../core/words.js';
import { describeShape, type Field, type Shape } from '../fields.js';
import type { Problems } from '../problems.js';
import { ROUTE_OPTIONS } from '../read-route.js';
import type { BeanReader } from './beans.js';
import {
  attributeEntry,
  attributeOf,
  listNode,
  mapNode,
  scalarNode,
  type XmlElement,
} from './element.js';
import { fieldOfChild, isScalar, itemOf, looksLikeOption, wrappedItems } from './fields.js';
import { currentAttribute } from './older-names.js';

/**
 * Turns elements into the nodes that the same thing has in YAML. XML does not say whether a child
 * is a step, an option or one item of a list; the schema of its parent does.
 */
export class NodeMaker {
  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly problems: Problems,
    private readonly beans: BeanReader,
  ) {}

  /** A step, language, format or top-level element, under its name. */
  named(kind: DefinitionKind, element: XmlElement): Entry {
    const definition = this.vocabulary.loaded(kind, camelCase(element.name));
    const value = definition
      ? this.object(element, describeShape(definition.options))
      : this.untyped(element);
    return { key: element.name, at: element.at, value };
  }

  /** In XML the steps follow `from`; in the model they stand within it. */
  route(element: XmlElement): Node {
    const [from, second] = element.children.filter(({ name }) => name === 'from');
    if (second) {
      const message =
        'A route has one <from>. Give each its own route, and join them with direct:.';
      this.problems.error('unsupported', message, second.at);
    }
    const children = element.children.filter(({ name }) => name !== 'from');
    const entries = this.entries({ ...element, children }, describeShape(ROUTE_OPTIONS));
    const steps = entries.filter(({ key }) => key === 'steps');
    const own = entries.filter(({ key }) => key !== 'steps');
    if (!from) return mapNode(own, element.at);
    const value = mapNode([...this.untypedEntries(from), ...steps], from.at);
    return mapNode([...own, { key: 'from', at: from.at, value }], element.at);
  }

  private object(element: XmlElement, shape: Shape): Node {
    return mapNode(this.entries(element, shape), element.at);
  }

  private entries(element: XmlElement, shape: Shape): Entry[] {
    const entries = element.attributes
      .filter(({ namespace }) => !namespace)
      .map((attribute) => attributeEntry(currentAttribute(attribute, shape, this.problems)));
    entries.push(...this.textEntry(element, shape));
    const lists = new Map<string, Node[]>();
    const append = (key: string, { at }: XmlElement, nodes: readonly Node[]): void => {
      let items = lists.get(key);
      if (!items) {
        lists.set(key, (items = []));
        entries.push({ key, at, value: listNode(items, at) });
      }
      for (const node of nodes) items.push(node);
    };
    if (shape.fields.get('namespace')?.kind === 'array')
      append('namespace', element, namespacesOf(element));

    const hasSteps = shape.fields.get('steps')?.kind === 'steps';
    const inlineKind = shape.inline?.kind === 'format' ? 'formats' : 'languages';
    let lacksInline = shape.inline !== undefined;
    for (const child of element.children) {
      const { at } = child;
      const isStep = hasSteps && this.vocabulary.has('steps', camelCase(child.name));
      const isInline = shape.inline && this.vocabulary.has(inlineKind, camelCase(child.name));
      const [key, field] = fieldOfChild(child, shape, isStep) ?? [];
      if (key !== undefined && field) {
        lacksInline &&= field !== shape.fields.get(shape.inline?.name ?? '');
        if (field.kind === 'array' || field.kind === 'commaList')
          append(key, child, this.items(child, key, field));
        else entries.push({ key, at, value: this.value(child, field) });
      } else if (isStep ? isInline && lacksInline : isInline || lacksInline) {
        if (child.name === 'description') entries.push(this.untypedEntry(child));
        else {
          entries.push(this.named(inlineKind, child));
          lacksInline = false;
        }
      } else if (isStep || (hasSteps && !looksLikeOption(child, shape)))
        append('steps', child, [this.step(child)]);
      else entries.push(this.untypedEntry(child));
    }
    return mergeRecords(entries, shape, this.problems);
  }

  private textEntry({ name, text, textAt: at, children }: XmlElement, shape: Shape): Entry[] {
    const key = ['expression', shape.meta.shorthand ?? '', name].find((candidate) =>
      isScalar(shape.fields.get(candidate)),
    );
    const isBlank = text.trim() === '';
    // `<constant/>` is the empty text.
    if (key === 'expression' && (!isBlank || shape.fields.get(key)?.required))
      return [{ key, at, value: scalarNode(text, at) }];
    if (isBlank) return [];
    if (key !== undefined && children.length === 0)
      return [{ key, at, value: scalarNode(text.trim(), at) }];
    const advice = shape.inline?.kind === 'language' ? ' Put it in <simple> or <constant>.' : '';
    const start = at.offset + at.file.text.slice(at.offset, at.offset + at.length).search(/\S/);
    const place = children.length > 0 ? at : { ...at, offset: start, length: text.trim().length };
    this.problems.error('invalid-structure', `<${name}> takes no text.${advice}`, place);
    return [];
  }

  private step(element: XmlElement): Node {
    return mapNode([this.named('steps', element)], element.at);
  }

  private items(child: XmlElement, key: string, list: Field): Node[] {
    const item = itemOf(list);
    return wrappedItems(child, key, item).map((element) => {
      if (element.name === 'bean' || element.name === 'templateBean')
        return this.beans.bean(element);
      if (item.kind === 'format') return mapNode([this.named('formats', element)], element.at);
      const shape = item.kind === 'object' && describeShape(item.schema as z.ZodObject);
      // An item that is one of several kinds goes under its name, as each of `dataFormats` does.
      const isChoice =
        shape &&
        (shape.inline?.kind === 'format' || shape.fields.get(element.name)?.kind === 'object');
      return isChoice
        ? this.object({ ...element, attributes: [], text: '', children: [element] }, shape)
        : this.value(element, item);
    });
  }

  private value(element: XmlElement, field: Field): Node {
    const { at, children } = element;
    switch (field.kind) {
      case 'object':
        return this.object(element, describeShape(field.schema as z.ZodObject));
      case 'steps':
        return listNode(
          children.map((child) => this.step(child)),
          at,
        );
      case 'expression':
      case 'predicate':
        return this.languages(element);
      case 'format':
        return mapNode(
          children.map((child) => this.named('formats', child)),
          at,
        );
      case 'record':
        return this.record(element);
      case 'endpoint': {
        const uri = attributeOf(element, 'uri');
        return uri ? scalarNode(uri.value, uri.valueAt) : this.untyped(element);
      }
      case 'node':
        return this.unread(element);
      default:
        return this.untyped(element);
    }
  }

  private languages({ children, at }: XmlElement): Node {
    const [only] = children;
    if (only?.name === 'expression' && children.length === 1) return this.languages(only);
    return mapNode(
      children.map((child) => this.named('languages', child)),
      at,
    );
  }

  /** `<option key="a" value="b"/>`, or an element around several such. */
  private record(element: XmlElement): Node {
    const pairOf = (pair: XmlElement): Entry => {
      const key = attributeOf(pair, 'key', 'name');
      const value = attributeOf(pair, 'value');
      if (!key) return this.untypedEntry(pair);
      const node = value
        ? scalarNode(value.value, value.valueAt)
        : scalarNode(pair.text.trim(), pair.textAt);
      return { key: key.value, at: key.valueAt, value: node };
    };
    const entries = attributeOf(element, 'key', 'name')
      ? [pairOf(element)]
      : [...element.attributes.map(attributeEntry), ...element.children.map(pairOf)];
    return mapNode(entries, element.at);
  }

  /** What is read later has no schema yet, so its own name must tell. */
  private unread(element: XmlElement): Node {
    if (element.name === 'route') return this.route(element);
    const kind = (['elements', 'steps'] as const).find((one) =>
      this.vocabulary.has(one, element.name),
    );
    return kind ? this.named(kind, element).value : this.untyped(element);
  }

  private untyped(element: XmlElement): Node {
    const entries = this.untypedEntries(element);
    const text = element.text.trim();
    const isText = entries.every(({ key }) => key === 'lang') && text !== '';
    if (isText || entries.length === 0) return scalarNode(text, element.textAt);
    return mapNode(entries, element.at);
  }

  private untypedEntries({ attributes, children }: XmlElement): Entry[] {
    return [
      ...attributes.filter(({ namespace }) => !namespace).map(attributeEntry),
      ...children.map((child) => this.untypedEntry(child)),
    ];
  }

  private untypedEntry(element: XmlElement): Entry {
    return { key: element.name, at: element.at, value: this.untyped(element) };
  }
}

/** The prefixes in scope, as the `namespace` option of xpath lists them. */
function namespacesOf({ prefixes, at }: XmlElement): Node[] {
  const found = new Map<string, string>();
  for (let scope = prefixes; scope; scope = scope.outer)
    for (const [prefix, uri] of Object.entries(scope.own))
      if (prefix !== '' && !found.has(prefix)) found.set(prefix, uri);
  const entry = (key: string, value: string): Entry => ({ key, at, value: scalarNode(value, at) });
  return [...found].map(([prefix, uri]) =>
    mapNode([entry('key', prefix), entry('value', uri)], at),
  );
}

/** The pairs of a map join; anything else that stands twice would be lost, so it is refused. */
function mergeRecords(entries: readonly Entry[], shape: Shape, problems: Problems): Entry[] {
  const merged = new Map<string, Entry>();
  const pairs = new Map<string, Entry[]>();
  for (const entry of entries) {
    const { key, at, value } = entry;
    const field = shape.fields.get(shape.otherNames.get(key) ?? key);
    if (field?.kind === 'record' && value.kind === 'map') {
      const known = pairs.get(key) ?? [];
      for (const pair of value.entries) known.push(pair);
      pairs.set(key, known);
      merged.set(key, { key, at, value: mapNode(known, at) });
    } else if (!merged.has(key)) merged.set(key, entry);
    else if (field || shape.inline) problems.error('duplicate', `"${key}" stands twice here.`, at);
  }
  return [...merged.values()];
}
