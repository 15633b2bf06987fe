import type { Entry, Node } from '../../core/nodes.js';
import type { Position } from '../../core/source.js';
import { camelCase } from '../../core/words.js';
import type { Problems } from '../problems.js';
import {
  attributeEntry,
  attributeOf,
  childrenNamed,
  listNode,
  mapNode,
  scalarNode,
  type XmlAttribute,
  type XmlElement,
} from './element.js';

const SPRING = 'http://www.springframework.org/schema/';
const BLUEPRINT = 'http://www.osgi.org/xmlns/blueprint/';

/** They order or delay the making of beans, which here follows their references. */
const ORDERING = new Set(['dependsOn', 'lazyInit', 'activation', 'primary', 'autowireCandidate']);

export function isContainerElement({ namespace }: XmlElement): boolean {
  return namespace.startsWith(SPRING) || namespace.startsWith(BLUEPRINT);
}

/** Spring's and Blueprint's `${name}` as Camel's `{{name}}`. */
export function withCamelPlaceholders(text: string): string {
  let current = text;
  for (let before = ''; before !== current;) {
    before = current;
    current = current.replace(/\$\{((?:[^${}]|\{\{[^{}]*\}\})+)\}/g, '{{$1}}');
  }
  return current;
}

/** Reads `<bean>` as Camel, Spring or Blueprint writes it into the form that YAML has. */
export class BeanReader {
  /** Beans that stood within a property, and now have a name. */
  readonly innerBeans: Node[] = [];

  constructor(private readonly problems: Problems) {}

  bean(element: XmlElement, name = this.nameOf(element)): Node {
    const { at } = element;
    const entries: Entry[] = [{ key: 'name', at, value: name }];
    const properties: Entry[] = [];
    const constructors: Entry[] = [];
    for (const attribute of element.attributes) {
      if (attribute.namespace === `${SPRING}p`) properties.push(this.shortcut(attribute, element));
      else if (attribute.namespace === `${SPRING}c`) {
        const entry = this.shortcut(attribute, element);
        const index = /^_(\d+)/.exec(attribute.name)?.[1] ?? String(constructors.length);
        constructors.push({ ...entry, key: index });
      } else if (!attribute.namespace) entries.push(...this.option(attribute, element));
    }
    for (const child of element.children) {
      const isWrapper = child.name === 'properties' || child.name === 'constructors';
      for (const part of isWrapper ? child.children : [child]) {
        if (part.name === 'property') properties.push(this.pair(part));
        else if (['constructor', 'constructor-arg', 'argument'].includes(part.name)) {
          const key = attributeOf(part, 'index')?.value ?? String(constructors.length);
          constructors.push({ key, at: part.at, value: this.valueWithin(part) });
        } else entries.push({ key: part.name, at: part.at, value: this.textOf(part) });
      }
    }
    if (properties.length > 0)
      entries.push({ key: 'properties', at, value: mapNode(properties, at) });
    if (constructors.length > 0)
      entries.push({ key: 'constructors', at, value: mapNode(constructors, at) });
    return mapNode(entries, at);
  }

  /** A bean of a built-in type with one constructor argument. */
  wrapping(element: XmlElement, type: string, argument: Node): Node {
    const { at } = element;
    const values = {
      name: this.nameOf(element),
      type: scalarNode(type, at),
      constructors: listNode([argument], at),
    };
    return mapNode(
      Object.entries(values).map(([key, value]) => ({ key, at, value })),
      at,
    );
  }

  value(element: XmlElement): Node {
    const { name, at, children } = element;
    if (name === 'value') return this.textOf(element);
    if (name === 'null') return { kind: 'scalar', value: null, at };
    if (name === 'list' || name === 'set' || name === 'array')
      return listNode(
        children.map((child) => this.value(child)),
        at,
      );
    if (name === 'map' || name === 'props' || name === 'properties')
      return mapNode(
        children.map((child) => this.pair(child)),
        at,
      );
    if (name === 'bean') {
      this.innerBeans.push(this.bean(element, scalarNode(generatedName(at), at)));
      return scalarNode(`#bean:${generatedName(at)}`, at);
    }
    const target = attributeOf(element, 'bean', 'component-id', 'local');
    if (name === 'ref' && target) return reference(target);
    if (name === 'idref' && target) return scalarNode(target.value, target.valueAt);
    this.problems.error('unsupported', `<${name}> cannot be a bean's value in camelts.`, at);
    return scalarNode('', at);
  }

  private nameOf(element: XmlElement): Node {
    const name = attributeOf(element, 'id') ?? attributeOf(element, 'name');
    if (name) return scalarNode(name.value, name.valueAt);
    return scalarNode(generatedName(element.at), element.at);
  }

  private option(attribute: XmlAttribute, bean: XmlElement): Entry[] {
    const key = camelCase(attribute.name);
    if (key === 'id' || key === 'name' || ORDERING.has(key)) return [];
    if (key === 'scope' && attribute.value === 'singleton') return [];
    if (['scope', 'parent', 'abstract', 'autowire'].includes(key)) {
      const message = `A bean's "${key}" is not supported: each is one object, declared in full.`;
      this.problems.error('unsupported', message, attribute.at);
      return [];
    }
    const value = this.scalar(attribute.value, attribute.valueAt, bean);
    return [
      { ...attributeEntry(attribute), key: key === 'factoryRef' ? 'factoryBean' : key, value },
    ];
  }

  /** `p:size="3"` and `p:pool-ref="pool"`. */
  private shortcut(attribute: XmlAttribute, bean: XmlElement): Entry {
    const { name, at, value, valueAt } = attribute;
    const node = name.endsWith('-ref') ? reference(attribute) : this.scalar(value, valueAt, bean);
    return { key: camelCase(name.replace(/-ref$/, '')), at, value: node };
  }

  private pair(element: XmlElement): Entry {
    const key = attributeOf(element, 'key', 'name');
    if (!key) this.problems.error('missing-option', `<${element.name}> needs a name.`, element.at);
    return {
      key: key?.value ?? '',
      at: key?.valueAt ?? element.at,
      value: this.valueWithin(element),
    };
  }

  private valueWithin(holder: XmlElement): Node {
    const value = attributeOf(holder, 'value');
    if (value) return this.scalar(value.value, value.valueAt, holder);
    const ref = attributeOf(holder, 'ref', 'value-ref');
    if (ref) return reference(ref);
    const comments = childrenNamed(holder, 'description');
    const inner = holder.children.find((child) => !comments.includes(child));
    return inner ? this.value(inner) : this.textOf(holder);
  }

  private textOf(element: XmlElement): Node {
    return this.scalar(element.text.trim(), element.textAt, element);
  }

  private scalar(text: string, at: Position, owner: XmlElement): Node {
    if (!isContainerElement(owner)) return scalarNode(text, at);
    if (/#\{.*\}/s.test(text) && owner.namespace.startsWith(SPRING))
      this.problems.error('unsupported', "Spring's #{...} expressions are not supported.", at);
    return scalarNode(withCamelPlaceholders(text), at);
  }
}

function reference({ value, valueAt }: XmlAttribute): Node {
  return scalarNode(`#bean:${value}`, valueAt);
}

export function generatedName({ file, offset }: Position): string {
  const { line, column } = file.locate(offset);
  return `${file.name.replace(/\W+/g, '-')}-${line}-${column}`;
}
