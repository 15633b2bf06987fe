import type { Node } from '../core/nodes.js';
import type { Position } from '../core/source.js';
import { describeShape } from '../dsl/fields.js';
import { typeOfPlain } from '../dsl/scalars.js';
import type { Comments } from './comments.js';
import { type Surroundings, wholeUri } from './endpoints.js';
import { withRulesInConfiguration } from './file-rules.js';
import { camelTypeIn } from './grammar.js';
import { entriesOf } from './older-forms.js';
import { asAttribute, type Place, placeOf } from './places.js';
import { type Item, itemNamed, itemsWithin, type Options, textOf, withItems } from './tree.js';
import { camelTypeOf } from './vocabulary.js';
import { commentLines, newTag, type Tag, tagLines } from './xml-text.js';

const NAMESPACE = 'http://camel.apache.org/schema/xml-io';

export function writeXml(
  items: readonly Item[],
  comments: Comments,
  surroundings: Surroundings,
): string {
  const { problems } = surroundings;
  const writer = new XmlWriter(comments, surroundings);
  const tags = withRulesInConfiguration(items, surroundings).flatMap((item) => writer.top(item));
  const order = [...(camelTypeIn('elements', 'camel')?.children.keys() ?? [])];
  for (const { name, at } of tags.filter((tag) => !order.includes(kindOf(tag))))
    problems.warn('suspicious', `"${name}" is kept, but Camel's <camel> does not take it.`, at);
  tags.sort((a, b) => order.indexOf(kindOf(a)) - order.indexOf(kindOf(b)));
  const root = tags.every(({ name }) => name === 'route') ? 'routes' : 'camel';
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...commentLines(comments.first, ''),
    `<${root} xmlns="${NAMESPACE}">`,
    tags.map((tag) => tagLines(tag, '  ', problems).join('\n')).join('\n\n'),
    ...commentLines(comments.remaining(), '  '),
    `</${root}>\n`,
  ].join('\n');
}

/** Camel's parser takes data formats only without the `<dataFormats>` that its schema has around them. */
function kindOf({ name }: Tag): string {
  return camelTypeIn('formats', name) ? 'dataFormats' : name;
}

class XmlWriter {
  constructor(
    private readonly comments: Comments,
    private readonly surroundings: Surroundings,
  ) {}

  top(item: Item): Tag[] {
    if (item.name !== 'beans' && item.name !== 'dataFormats') return [this.tag(item.name, item)];
    const leading = this.comments.take(item.at);
    const members = itemsWithin(item).flatMap(itemsWithin);
    const tags = members.map((member) => this.tag('bean', member));
    const formats = tags.flatMap(({ comments, children }) =>
      children.map((format) => ({ ...format, comments: [...comments, ...format.comments] })),
    );
    const written = item.name === 'beans' ? tags : formats;
    written[0]?.comments.unshift(...leading);
    return written;
  }

  private tag(name: string, written: Item): Tag {
    const item = name === 'route' ? withStepsBesideFrom(written) : this.withOwnParameters(written);
    const { value, at } = item;
    const tag = newTag(name, at);
    tag.comments.push(...this.comments.take(at));
    if (value.kind === 'options') this.fill(tag, value);
    else if (value.kind === 'choice') tag.children.push(this.tag(value.item.name, value.item));
    else if (value.kind === 'endpoint') tag.attributes.push(['uri', this.text(item)]);
    else tag.text = this.text(item);
    return tag;
  }

  private fill(tag: Tag, options: Options): void {
    const children: { rank: number; tags: Tag[] }[] = [];
    const hasText = camelTypeOf(options.schema)?.hasText ?? true;
    for (const item of options.items) {
      const place = placeOf(options, item);
      const isText = item.name === 'expression' && item.value.kind === 'text' && hasText;
      if (isText) tag.text = this.text(item);
      else if (item.name === 'namespace' && item.value.kind === 'list')
        tag.attributes.push(...item.value.items.map(prefixDeclaration));
      else if (place.isAttribute) tag.attributes.push([place.name, this.text(item, options)]);
      else {
        children.push({ rank: place.rank, tags: this.children(item, place) });
        continue;
      }
      tag.comments.push(...this.comments.takeWithin(item));
    }
    for (const { tags } of children.sort((a, b) => a.rank - b.rank))
      for (const child of tags) tag.children.push(child);
  }

  private children(item: Item, { name, isWrapped, isMap }: Place): Tag[] {
    const { value, at } = item;
    const leading = this.comments.take(at);
    let tags: Tag[];
    if (
      value.kind === 'choice' &&
      (name.startsWith('#') || name === 'expression' || value.group === 'formats')
    )
      tags = [this.tag(value.item.name, value.item)];
    else if (value.kind === 'list' && isWrapped) {
      const values = value.items.map((one) => this.tag('value', itemNamed(one, 'value') ?? one));
      tags = [newTag(name, at, [], values)];
    } else if (value.kind === 'list')
      tags = value.items.map((one) => this.tag(value.named ? one.name : name, one));
    else if (value.kind === 'data' && (name === 'properties' || name === 'constructors'))
      tags = [this.beanValues(name, value.node)].filter(({ children }) => children.length > 0);
    else if (value.kind === 'data' && value.node.kind === 'map' && isMap)
      tags = value.node.entries.map(({ key, ...entry }) => {
        const text = this.text({ ...entry, name, value: { kind: 'data', node: entry.value } });
        return newTag(name, entry.at, [
          ['key', key],
          ['value', text],
        ]);
      });
    else tags = [this.tag(name, item)];
    tags[0]?.comments.unshift(...leading);
    return tags;
  }

  private text({ name, value, at }: Item, owner?: Options): string {
    const { problems } = this.surroundings;
    if (value.kind === 'text') return value.text;
    if (value.kind === 'endpoint') return wholeUri(this.surroundings, value);
    if (value.kind === 'data' && value.node.kind === 'scalar') {
      const text = value.node.value ?? '';
      const isFreeForm = owner && describeShape(owner.schema).fields.get(name)?.kind === 'unknown';
      if (isFreeForm && value.node.plain && typeof typeOfPlain(text) !== 'string')
        problems.warn('suspicious', `XML has no types, so "${name}" is now text.`, at);
      return text;
    }
    const joined = value.kind === 'list' ? asAttribute(value) : undefined;
    if (joined === undefined)
      problems.error('unsupported', `XML has no way to write this value of "${name}".`, at);
    return joined ?? '';
  }

  /** A `parameters` map beside a name goes into its query, as beside a URI. */
  private withOwnParameters(item: Item): Item {
    const parameters = itemNamed(item, 'parameters');
    const name = itemNamed(item, 'name');
    if (!name || parameters?.value.kind !== 'data') return item;
    const uri = { kind: 'scalar', value: `kamelet:${textOf(name) ?? ''}`, at: name.at } as const;
    const endpoint = {
      kind: 'endpoint',
      uri,
      parameters: entriesOf(parameters.value.node),
    } as const;
    const text = wholeUri(this.surroundings, endpoint).replace(/^(kamelet:)+/, '');
    const others = itemsWithin(item).filter((one) => one !== name && one !== parameters);
    return withItems(item, [{ ...name, value: { kind: 'text', text } }, ...others]);
  }

  private beanValues(name: 'properties' | 'constructors', node: Node): Tag {
    const [element, key] = name === 'properties' ? ['property', 'key'] : ['constructor', 'index'];
    if (node.kind === 'list' || (node.kind === 'scalar' && node.value))
      this.surroundings.problems.error('invalid-structure', `"${name}" takes a map.`, node.at);
    const tags = entriesOf(node).map(({ key: written, at, value }) => {
      if (value.kind === 'scalar' && value.value !== null)
        return newTag(element, at, [
          [key, written],
          ['value', value.value],
        ]);
      const inner =
        entriesOf(value).length > 0 && name === 'properties'
          ? this.beanValues(name, value)
          : this.collection(value, at);
      return newTag(element, at, [[key, written]], [inner]);
    });
    for (const tag of tags) tag.comments.push(...this.comments.take(tag.at));
    return newTag(name, node.at, [], tags);
  }

  /** In Spring's way, for lack of one of Camel's. */
  private collection(node: Node, at: Position): Tag {
    const message =
      "Camel's XML has only text for this value of a bean, so only camelts will load it.";
    this.surroundings.problems.warn('suspicious', message, at);
    if (node.kind === 'scalar')
      return node.value === null
        ? newTag('null', at)
        : { ...newTag('value', at), text: node.value };
    if (node.kind === 'list')
      return newTag(
        'list',
        at,
        [],
        node.items.map((item) => this.collection(item, at)),
      );
    const entries = node.entries.map(({ key, value }) =>
      newTag('entry', at, [['key', key]], [this.collection(value, at)]),
    );
    return newTag('map', at, [], entries);
  }
}

function withStepsBesideFrom(route: Item): Item {
  const from = itemNamed(route, 'from');
  const steps = itemNamed(from, 'steps');
  if (!from || !steps) return route;
  const bare = withItems(
    from,
    itemsWithin(from).filter((item) => item !== steps),
  );
  return withItems(route, [...itemsWithin(route).map((one) => (one === from ? bare : one)), steps]);
}

function prefixDeclaration(namespace: Item): [string, string] {
  const [key = '', value = ''] = ['key', 'value'].map((name) => textOf(itemNamed(namespace, name)));
  return [`xmlns:${key}`, value];
}
