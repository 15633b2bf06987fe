import type * as z from 'zod';
import { BEAN_DECLARATION } from '../core/bean-declaration.js';
import { type Entry, entryOf, isEmptyNode, type Node, nodeOf } from '../core/nodes.js';
import type { Vocabulary } from '../core/plugins.js';
import type { Position } from '../core/source.js';
import { camelCase } from '../core/words.js';
import { describeShape, type Field, type Shape } from '../dsl/fields.js';
import { entriesOf as optionEntries, itemsOf } from '../dsl/read-options.js';
import { endpointForm } from '../dsl/read-parts.js';
import { ROUTE_OPTIONS, withUriForm } from '../dsl/read-route.js';
import type { Problems } from '../dsl/problems.js';
import { mapNode } from '../dsl/xml/element.js';
import { itemOf } from '../dsl/xml/fields.js';
import { currentEndpoint } from './endpoints.js';
import { camelType, camelTypeIn, type Group } from './grammar.js';
import {
  currentBean,
  currentRoute,
  currentStep,
  currentTemplate,
  currentVerb,
  entriesOf,
} from './older-forms.js';
import { currentText, trimExpression } from './texts.js';
import { CLAUSES, type Item, type Value } from './tree.js';
import { camelTypeOf, widen } from './vocabulary.js';

const NOUNS = {
  steps: 'step',
  languages: 'language',
  formats: 'format',
  elements: 'element',
} as const;
const ANNOTATIONS = new Set(['id', 'description', 'note']);

/** Reads nodes by the option schemas as the loader does, but resolves, converts and adds nothing. */
export class Moderniser {
  private readonly routeOptions = widen(ROUTE_OPTIONS, camelTypeIn('elements', 'route'));
  private readonly beanOptions = widen(BEAN_DECLARATION, camelType('beanFactoryDefinition'));
  /** Those that stood within the REST verbs read so far. */
  private readonly verbRoutes: Entry[] = [];

  constructor(
    readonly vocabulary: Vocabulary,
    readonly problems: Problems,
  ) {}

  document(list: Node): Item[] {
    return itemsOf(list).flatMap((item) => {
      if (item.kind !== 'map') {
        this.refuse('A route file is a list of "- route:", "- from:" and the like.', item.at);
        return [];
      }
      const from = entryOf(item, 'from');
      const entries = from ? [{ key: 'route', at: from.at, value: item }] : item.entries;
      return entries.flatMap((entry) => [
        ...this.element(entry),
        ...this.verbRoutes.splice(0).flatMap((route) => this.element(route)),
      ]);
    });
  }

  private element(entry: Entry): Item[] {
    const { key, at, value } = entry;
    if (key === 'route') return [{ name: key, at, value: this.route(value) }];
    const isTemplate = camelCase(key) === 'routeTemplate';
    return this.named('elements', isTemplate ? { ...entry, value: currentTemplate(value) } : entry);
  }

  private route(node: Node): Value {
    return this.options(this.routeOptions, currentRoute(withUriForm(this, node)), 'route');
  }

  private named(group: Group, { key, at, value }: Entry): Item[] {
    const name = camelCase(key);
    const definition = this.vocabulary.loaded(group, name);
    if (!definition) {
      const candidates = this.vocabulary.names(group);
      this.problems.unknown({ kind: NOUNS[group], name: key, at, candidates });
      return [];
    }
    if (group !== 'languages')
      return [{ name, at, value: this.options(definition.options, value, name) }];
    const text = value.kind === 'scalar' ? { ...value, value: value.value ?? '' } : value;
    return [trimExpression({ name, at, value: this.options(definition.options, text, name) })];
  }

  private step(node: Node): Item[] {
    const isBare = node.kind === 'scalar' && node.value;
    const bare = isBare ? [{ key: isBare, at: node.at, value: nodeOf(null, node.at) }] : [];
    const [entry, stray] = [...bare, ...entriesOf(node)];
    if (!entry || stray) {
      const message = stray
        ? `"${stray.key}" stands beside ${entry?.key}. Indent it further, or make it a step with "- ".`
        : 'A step is expected here, such as "- log: hello".';
      this.refuse(message, stray?.at ?? node.at);
      return [];
    }
    const name = camelCase(entry.key);
    if (CLAUSES.includes(name)) return this.named('elements', entry);
    if (this.vocabulary.has('steps', name) || !this.vocabulary.has('components', entry.key))
      return this.named('steps', currentStep(entry));
    return this.named('steps', { key: 'to', at: entry.at, value: endpointForm(this, entry) });
  }

  private options(schema: z.ZodObject, node: Node, owner: string): Value {
    const shape = describeShape(schema);
    // The clauses of a route stay among its steps, where Camel wants them.
    const entries =
      owner === 'from' ? entriesOf(node) : optionEntries(this, shape, node, { name: owner });
    const takesParameters = shape.fields.has('uri') && !shape.fields.has('parameters');
    const parameters = takesParameters
      ? entries?.find(({ key }) => key === 'parameters')
      : undefined;
    const items = new Map<string, Item>();
    for (const entry of entries ?? []) {
      if (entry === parameters) continue;
      const item =
        entry.key === 'uri' && parameters
          ? {
              name: 'uri',
              at: entry.at,
              value: currentEndpoint(this, entry.value, parameters.value),
            }
          : this.option(schema, entry, owner);
      if (!item?.value) continue;
      if (items.has(item.name))
        this.problems.error('duplicate', `${owner} takes only one "${item.name}".`, entry.at);
      items.set(item.name, { ...item, value: item.value });
    }
    if (parameters && !items.has('uri'))
      this.problems.error('missing-option', `${owner} needs the option "uri".`, parameters.at);
    return { kind: 'options', schema, items: [...items.values()] };
  }

  private option(
    schema: z.ZodObject,
    entry: Entry,
    owner: string,
  ): { name: string; at: Position; value: Value | undefined } | undefined {
    const { at } = entry;
    const shape = describeShape(schema);
    const name = currentName(shape, entry.key);
    const field = shape.fields.get(name);
    const choices = camelTypeOf(schema)?.enums[name];
    if (field && choices && entry.value.kind === 'scalar')
      return { name, at, value: currentText(field, entry.value, choices) };
    if (field) return { name, at, value: this.value(field, entry.value, name) };
    const { inline } = shape;
    const group = inline?.kind === 'format' ? 'formats' : 'languages';
    if (inline && this.vocabulary.has(group, name))
      return { name: inline.name, at, value: this.choice(group, mapNode([entry], at), name) };
    if (ANNOTATIONS.has(name) || shape.meta.tuning?.includes(name)) {
      const message = `Current Camel has no "${entry.key}" on ${owner}, and it has no effect here.`;
      this.problems.warn('no-effect', message, at);
    } else {
      const candidates = [...shape.fields.keys(), ...(inline ? this.vocabulary.names(group) : [])];
      const unknown = { name: entry.key, at, candidates, inline: inline?.kind };
      this.problems.unknown({ ...unknown, kind: 'option', owner: { name: owner } });
    }
    return undefined;
  }

  private value(field: Field, node: Node, name: string): Value | undefined {
    switch (field.kind) {
      case 'steps':
        return { kind: 'list', named: true, items: itemsOf(node).flatMap((one) => this.step(one)) };
      case 'expression':
      case 'predicate':
        return this.choice('languages', node, name);
      case 'format':
        return this.choice('formats', node, name);
      case 'endpoint':
        return currentEndpoint(this, node, undefined);
      case 'object':
        return this.object(field.schema as z.ZodObject, node, name);
      case 'array':
      case 'commaList':
        return this.list(field, node, name);
      case 'node':
        return this.unread(node, name);
      case 'record':
      case 'unknown':
        return { kind: 'data', node };
      default:
        if (node.kind === 'scalar') return currentText(field, node);
        this.refuse(`"${name}" takes a single value, not a ${node.kind}.`, node.at);
        return undefined;
    }
  }

  private object(schema: z.ZodObject, node: Node, name: string): Value {
    if (schema.shape === BEAN_DECLARATION.shape) return this.unread(node, 'beans');
    if (!camelTypeOf(schema)?.attributes.includes('outType'))
      return this.options(schema, node, name);
    const { verb, route } = currentVerb(node);
    if (route) this.verbRoutes.push(route);
    return this.options(schema, verb, name);
  }

  private list(field: Field, node: Node, name: string): Value | undefined {
    if (field.kind === 'commaList' && node.kind === 'scalar') return currentText(field, node);
    const items = itemsOf(node).flatMap((one): Item[] => {
      if (CLAUSES.includes(name)) {
        const [first] = entriesOf(one);
        const isNamed = first && camelCase(first.key) === name;
        return this.named('elements', isNamed ? first : { key: name, at: one.at, value: one });
      }
      const value = this.value(itemOf(field), one, name);
      return value ? [{ name, at: one.at, value }] : [];
    });
    return items.length > 0 ? { kind: 'list', named: CLAUSES.includes(name), items } : undefined;
  }

  /** What the loader reads only when it is used has no schema, so its name must tell. */
  private unread(node: Node, name: string): Value {
    if (name === 'route') return this.route(node);
    if (name === 'beans') return this.options(this.beanOptions, currentBean(node), 'bean');
    const element = name === 'errorHandler' && this.vocabulary.loaded('elements', name);
    return element ? this.options(element.options, node, name) : { kind: 'data', node };
  }

  private choice(group: 'languages' | 'formats', node: Node, name: string): Value | undefined {
    const annotations = entriesOf(node).filter(({ key }) => ANNOTATIONS.has(key));
    for (const { key, at } of annotations)
      this.problems.warn('no-effect', `Current Camel has no "${key}" on ${name}.`, at);
    const [entry, second] = entriesOf(node).filter((one) => !annotations.includes(one));
    if (entry?.key === 'expression' && !second) return this.choice(group, entry.value, name);
    if (!entry || second) {
      if (!isEmptyNode(node)) this.refuse(`"${name}" takes one ${NOUNS[group]}.`, node.at);
      return undefined;
    }
    const [item] = this.named(group, entry);
    return item && { kind: 'choice', group, item };
  }

  private refuse(message: string, at: Position): void {
    this.problems.error('invalid-structure', message, at);
  }
}

function currentName({ fields, otherNames, meta }: Shape, key: string): string {
  const name = fields.has(key) ? key : (otherNames.get(camelCase(key)) ?? camelCase(key));
  const withoutRef = name.replace(/Ref$/, '');
  return !fields.has(name) && meta.tuning?.includes(name) && fields.has(withoutRef)
    ? withoutRef
    : name;
}
