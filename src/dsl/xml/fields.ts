import type * as z from 'zod';
import { camelCase, capitalized } from '../../core/words.js';
import { describeField, describeShape, type Field, type Shape } from '../fields.js';
import type { XmlElement } from './element.js';

const STRUCTURED = new Set<Field['kind']>([
  'object',
  'array',
  'record',
  'steps',
  'expression',
  'predicate',
  'format',
  'node',
]);

/** Whether an attribute could hold it. */
export function isScalar(field: Field | undefined): boolean {
  return field !== undefined && !STRUCTURED.has(field.kind);
}

export function itemOf(list: Field): Field {
  return describeField((list.schema as z.ZodArray<z.ZodType>).element);
}

/** The option that a child element fills, with the key to give it. */
export function fieldOfChild(
  child: XmlElement,
  shape: Shape,
  isStep: boolean,
): [key: string, field: Field] | undefined {
  const written = camelCase(child.name);
  const name = shape.otherNames.get(written) ?? written;
  const field = shape.fields.get(name);
  if (field && isScalar(field) && child.children.length > 0) {
    // Camel 2 had <completionSize> around an expression.
    const computed = shape.fields.get(`${name}Expression`);
    if (computed) return [`${name}Expression`, computed];
  }
  if (field && !(isStep && isScalar(field)))
    return [field.meta.formerly?.includes(written) ? written : name, field];
  if (isStep || written === 'description') return undefined;
  const lists = [...shape.fields].filter(([, { kind }]) => kind === 'array' || kind === 'record');
  return (
    lists.find(([key]) => isItemName(written, key)) ??
    lists.find(
      ([key, list]) => list.kind === 'array' && isItemOf(written, itemOf(list), key, shape),
    )
  );
}

/** `<param>` is one of `params`, `<setHeader>` one of `headers`, `<property>` one of `properties`. */
function isItemName(element: string, list: string): boolean {
  const singular = list.replace(/ies$/, 'y').replace(/s$/, '');
  return element === singular || element.endsWith(capitalized(singular));
}

function isItemOf(element: string, item: Field, key: string, owner: Shape): boolean {
  if (item.meta.camelModel === element) return true;
  // What is a bare list in YAML has its items directly within it.
  if (owner.meta.shorthand === key && !owner.fields.has('steps')) return true;
  return item.kind === 'object' && shapeOf(item).fields.get(element)?.kind === 'object';
}

function shapeOf({ schema }: Field): Shape {
  return describeShape(schema as z.ZodObject);
}

/** A child is mostly one item of its list, but `<allowableValues>` stands around all of them. */
export function wrappedItems(child: XmlElement, key: string, item: Field): readonly XmlElement[] {
  const { name, attributes, children } = child;
  const isWrapper =
    name === key &&
    attributes.length === 0 &&
    children.length > 0 &&
    children.every(
      (inner) =>
        isScalar(item) || inner.name === 'value' || (key.endsWith('s') && isItem(inner, key, item)),
    );
  return isWrapper ? children : [child];
}

function isItem({ name }: XmlElement, key: string, item: Field): boolean {
  if (item.kind !== 'object' || isItemName(name, key)) return true;
  const shape = shapeOf(item);
  return shape.inline?.kind === 'format' || shape.fields.get(name)?.kind === 'object';
}

const OPTION_ELEMENTS =
  /(Expression|Predicate|Policy|Config|Configuration|LoadBalancer|putType)$|^(description|note|onWhen|errorHandler|option|compensation|completion)$/;

/** Among steps: whether an unknown element is rather an option, which changes the diagnostic. */
export function looksLikeOption({ name }: XmlElement, shape: Shape): boolean {
  return OPTION_ELEMENTS.test(name) || (shape.meta.tuning?.includes(name) ?? false);
}
