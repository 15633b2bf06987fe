import { Document, Pair, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import type { Node } from '../core/nodes.js';
import { describeShape } from '../dsl/fields.js';
import { typeOfPlain } from '../dsl/scalars.js';
import { type Surroundings, wholeUri } from './endpoints.js';
import { asAttribute, placeOf } from './places.js';
import { type Item, itemsWithin, type Options, type Value } from './tree.js';
import { camelTypeOf } from './vocabulary.js';

type Written = Scalar | YAMLMap | YAMLSeq;

/** The long form, with no shorthands, which Camel calls canonical. */
export function writeYaml(
  items: readonly Item[],
  lastComments: readonly string[],
  surroundings: Surroundings,
): string {
  // Quotes as YAML 1.1 needs them, since some readers still take `no` for a boolean.
  const document = new Document(undefined, { compat: 'yaml-1.1' });
  const list = new YamlWriter(surroundings).list(items, true);
  for (const item of list.items.slice(1)) (item as Written).spaceBefore = true;
  document.contents = list;
  if (lastComments.length > 0) document.comment = lastComments.join('\n');
  return document.toString({ lineWidth: 0, nullStr: '', blockQuote: 'literal' });
}

class YamlWriter {
  constructor(private readonly surroundings: Surroundings) {}

  list(items: readonly Item[], named: boolean): YAMLSeq {
    const list = new YAMLSeq();
    list.items = items.map((item) => {
      const value = this.value(item.value);
      return commented(named ? map([pair(item.name, value)]) : value, item);
    });
    return list;
  }

  private value(value: Value): Written {
    switch (value.kind) {
      case 'text':
        return new Scalar(value.typed ? typeOfPlain(value.text) : value.text);
      case 'data':
        return data(value.node);
      case 'endpoint':
        return new Scalar(wholeUri(this.surroundings, value));
      case 'choice':
        return map([pair(value.item.name, this.value(value.item.value), value.item)]);
      case 'list':
        return this.list(value.items, value.named);
      case 'options':
        return this.options(value);
    }
  }

  private options(options: Options): Written {
    const { shorthand } = describeShape(options.schema).meta;
    // These two have no form but the bare list.
    if (shorthand === 'beans' || shorthand === 'dataFormats')
      return this.list(options.items.flatMap(itemsWithin), false);
    const rank = ({ name, value }: Item): number =>
      name === 'steps'
        ? 1
        : /^(doCatch|doFinally|onFallback)$/.test(name) && value.kind !== 'text'
          ? 2
          : 0;
    const ordered = [...options.items].sort((a, b) => rank(a) - rank(b));
    return map(ordered.flatMap((item) => this.pairs(options, item)));
  }

  private pairs(owner: Options, item: Item): Pair[] {
    const { name, value } = item;
    if (value.kind === 'choice' && value.group === 'formats')
      return [pair(value.item.name, this.value(value.item.value), item)];
    if (value.kind === 'endpoint' && name === 'uri' && value.parameters.length > 0) {
      const parameters = data({ kind: 'map', entries: value.parameters, at: item.at });
      return [pair(name, new Scalar(value.uri.value), item), pair('parameters', parameters)];
    }
    const place = placeOf(owner, item);
    const joined =
      place.inCamel && value.kind === 'list' && place.isAttribute && asAttribute(value);
    if (joined) return [pair(place.name, new Scalar(joined), item)];
    if (camelTypeOf(owner.schema)?.name !== 'restSecuritiesDefinition')
      return [pair(place.isAttribute ? place.name : name, this.value(value), item)];
    // Camel's YAML has one scheme of each kind, where its XML has any number.
    const [only, second] = itemsWithin(item);
    if (second) {
      const message = `Camel's YAML takes only one "${name}", so only camelts will load this.`;
      this.surroundings.problems.warn('suspicious', message, second.at);
    }
    return [pair(place.name, this.value(only && !second ? only.value : value), item)];
  }
}

function commented(node: Written, item: Item | undefined): Written {
  if (item?.comments) node.commentBefore = item.comments.map((line) => line || ' ').join('\n');
  return node;
}

function pair(key: string, value: Written, item?: Item): Pair {
  return new Pair(commented(new Scalar(key), item), value);
}

function map(pairs: Pair[]): YAMLMap {
  const written = new YAMLMap();
  written.items = pairs;
  return written;
}

function data(node: Node): Written {
  if (node.kind === 'map') return map(node.entries.map(({ key, value }) => pair(key, data(value))));
  if (node.kind === 'list') {
    const list = new YAMLSeq();
    list.items = node.items.map(data);
    return list;
  }
  if (!node.plain || node.value === null) return new Scalar(node.value);
  if (node.value !== 'null' && node.value !== '~') return new Scalar(typeOfPlain(node.value));
  return Object.assign(new Scalar(null), { source: node.value });
}
