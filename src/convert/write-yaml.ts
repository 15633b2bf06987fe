import { Document, Pair, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import type { Node } from '../core/nodes.js';
import type { Position } from '../core/source.js';
import { describeShape } from '../dsl/fields.js';
import { typeOfPlain } from '../dsl/scalars.js';
import type { Comments } from './comments.js';
import { type Surroundings, wholeUri } from './endpoints.js';
import { asAttribute, placeOf } from './places.js';
import { type Item, itemsWithin, type Options, type Value } from './tree.js';
import { camelTypeOf } from './vocabulary.js';

const LAST = ['steps', 'doCatch', 'doFinally', 'onFallback'];

type Written = Scalar | YAMLMap | YAMLSeq;

/** The long form, with no shorthands, which Camel calls canonical. */
export function writeYaml(
  items: readonly Item[],
  comments: Comments,
  surroundings: Surroundings,
): string {
  // Quotes as YAML 1.1 needs them, since some readers still take `no` for a boolean.
  const document = new Document(undefined, { compat: 'yaml-1.1' });
  const list = new YamlWriter(comments, surroundings).list(items, true);
  for (const item of list.items.slice(1)) (item as Written).spaceBefore = true;
  document.contents = list;
  document.commentBefore = commentText(comments.first);
  document.comment = commentText(comments.remaining());
  return document.toString({ lineWidth: 0, nullStr: '', blockQuote: 'literal' });
}

class YamlWriter {
  constructor(
    private readonly comments: Comments,
    private readonly surroundings: Surroundings,
  ) {}

  list(items: readonly Item[], named: boolean): YAMLSeq {
    return sequence(
      items.map(({ name, at, value }) => {
        const comment = commentText(this.comments.take(at));
        const written = named ? map([new Pair(name, this.value(value))]) : this.value(value);
        written.commentBefore = comment;
        return written;
      }),
    );
  }

  private value(value: Value): Written {
    switch (value.kind) {
      case 'text':
        return scalar(value.text, value.typed);
      case 'data':
        return this.data(value.node);
      case 'endpoint':
        return scalar(wholeUri(this.surroundings, value));
      case 'choice':
        return map([this.pair(value.item.name, value.item)]);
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
    const rank = ({ name }: Item): number => LAST.indexOf(name);
    const ordered = [...options.items].sort((a, b) => rank(a) - rank(b));
    return map(ordered.flatMap((item) => this.pairs(options, item)));
  }

  private pairs(owner: Options, item: Item): Pair[] {
    const { name, at, value } = item;
    if (value.kind === 'choice' && value.group === 'formats')
      return [this.pair(value.item.name, value.item)];
    if (value.kind === 'endpoint' && name === 'uri' && value.parameters.length > 0) {
      const uri = new Pair(this.key(name, at), scalar(value.uri.value ?? ''));
      const parameters = this.data({ kind: 'map', entries: value.parameters, at });
      return [uri, new Pair('parameters', parameters)];
    }
    const place = placeOf(owner, item);
    const joined =
      place.inCamel && place.isAttribute && value.kind === 'list' && asAttribute(value);
    if (joined) return [new Pair(this.key(place.name, at), scalar(joined))];
    if (camelTypeOf(owner.schema)?.name !== 'restSecuritiesDefinition')
      return [this.pair(place.isAttribute ? place.name : name, item)];
    // Camel's YAML has one scheme of each kind, where its XML has any number.
    const [only, second] = itemsWithin(item);
    if (second) {
      const message = `Camel's YAML takes only one "${name}", so only camelts will load this.`;
      this.surroundings.problems.warn('suspicious', message, second.at);
    }
    return [this.pair(place.name, only && !second ? only : item)];
  }

  private pair(name: string, { at, value }: Item): Pair {
    // In XML a list begins where its first item does, and a comment there is about the item.
    const isImplied = value.kind === 'list' && value.items.some((item) => item.at === at);
    return new Pair(isImplied ? name : this.key(name, at), this.value(value));
  }

  private key(name: string, at: Position): Scalar {
    const key = new Scalar(name);
    key.commentBefore = commentText(this.comments.take(at));
    return key;
  }

  private data(node: Node): Written {
    if (node.kind === 'list') return sequence(node.items.map((item) => this.data(item)));
    if (node.kind === 'map')
      return map(
        node.entries.map(({ key, at, value }) => new Pair(this.key(key, at), this.data(value))),
      );
    if (node.value === null) return new Scalar(null);
    const isNull = node.plain && (node.value === 'null' || node.value === '~');
    return isNull
      ? Object.assign(new Scalar(null), { source: node.value })
      : scalar(node.value, node.plain);
  }
}

function commentText(lines: readonly string[]): string | null {
  return lines.length > 0 ? lines.map((line) => line || ' ').join('\n') : null;
}

function scalar(text: string, typed = false): Scalar {
  const written = new Scalar(typed ? typeOfPlain(text) : text);
  // Parsers disagree on blocks that begin with white space, or end in a line of it.
  if (/^\s|\n[ \t]+\n*$/.test(text)) written.type = 'QUOTE_DOUBLE';
  return written;
}

function map(pairs: Pair[]): YAMLMap {
  return Object.assign(new YAMLMap(), { items: pairs });
}

function sequence(items: Written[]): YAMLSeq {
  return Object.assign(new YAMLSeq(), { items });
}
