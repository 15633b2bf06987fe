import { describeShape } from '../dsl/fields.js';
import type { Problems } from '../dsl/problems.js';
import { camelType, camelTypeIn } from './grammar.js';
import { allItems, type Item, itemsWithin, type List, type Options, textOf } from './tree.js';
import { camelTypeOf, isWrapper, nameInCamel } from './vocabulary.js';

/** Where an option stands in XML. */
export interface Place {
  readonly name: string;
  readonly inCamel: boolean;
  readonly isAttribute: boolean;
  /** Its items stand within one element. */
  readonly isWrapped: boolean;
  /** It is one element for each key and value. */
  readonly isMap?: boolean;
  /** The order among the child elements. */
  readonly rank: number;
}

/** In Camel's schema these are steps, and they come last. */
const CLOSING = ['doCatch', 'doFinally'];

export function placeOf({ schema }: Options, { name, value }: Item): Place {
  const type = camelTypeOf(schema);
  const { fields, inline } = describeShape(schema);
  const field = fields.get(name);
  const order = [...(type?.children.keys() ?? [])];
  const group = name === 'steps' ? 'steps' : name === inline?.name && `${inline.kind}s`;
  const known = group ? `#${group}` : type && field && nameInCamel(type, name, field);
  if (type && known && (order.includes(known) || type.attributes.includes(known)))
    return {
      name: known,
      inCamel: true,
      isAttribute: !order.includes(known),
      isWrapped: isWrapper(camelType(type.children.get(known)?.type)),
      rank: order.indexOf(known),
    };
  const isClosing = CLOSING.includes(name);
  const isList = value.kind === 'list';
  const isScalar = value.kind === 'data' ? value.node.kind === 'scalar' : value.kind === 'text';
  return {
    name: isList ? (field?.meta.aliases?.[0] ?? name) : name,
    inCamel: isClosing || (name === 'expression' && (type?.hasText ?? false)),
    isAttribute: isScalar || value.kind === 'endpoint' || field?.kind === 'commaList',
    isWrapped: false,
    isMap: field?.kind === 'record',
    rank: name === 'steps' || isClosing ? order.length + CLOSING.indexOf(name) + 1 : -1,
  };
}

/** A list as words with commas between, if it can be read back so. */
export function asAttribute({ items }: List): string | undefined {
  const words = items.map(textOf);
  return words.every((word) => word !== undefined) ? words.join(',') : undefined;
}

/** These have a place of their own in each DSL, which Camel's XML schema does not name. */
const ELSEWHERE = new Set(['from.steps', 'kamelet.parameters', 'dataFormats.dataFormats']);

/** Warns of what is written out but would stop the file from loading on Camel. */
export function warnOfOwnNames(items: readonly Item[], problems: Problems): void {
  const warn = ({ name, at }: Item): void => {
    problems.warn('suspicious', `"${name}" is kept, but only camelts knows it here.`, at);
  };
  for (const item of allItems(items)) {
    const { name, value } = item;
    if (value.kind === 'choice' && !camelTypeIn(value.group, value.item.name)) warn(value.item);
    if (value.kind === 'list' && value.named)
      value.items.filter((step) => !camelTypeIn('steps', step.name)).forEach(warn);
    if (value.kind === 'options' && camelTypeOf(value.schema))
      itemsWithin(item)
        .filter((one) => !placeOf(value, one).inCamel && !ELSEWHERE.has(`${name}.${one.name}`))
        .forEach(warn);
  }
}
