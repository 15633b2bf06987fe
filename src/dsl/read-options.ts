import type * as z from 'zod';
import type { Options } from '../core/model.js';
import { type Entry, isEmptyNode, type Node } from '../core/nodes.js';
import { type Position, rememberPlaces } from '../core/source.js';
import { camelCase } from '../core/words.js';
import { describeField, describeShape, type Field, type Shape } from './fields.js';
import { OMITTED, UNRESOLVED } from './placeholders.js';
import { readEndpoint } from './read-endpoint.js';
import type { Reader } from './reader.js';
import { convertScalar, typeOfPlain } from './scalars.js';
import type { Subject } from './unknown-names.js';

/** For people and editors only, so any map of options may have them. */
const ANNOTATIONS = new Set(['id', 'description', 'note']);

/** Checks a map of options against its declaration. `at` is where its owner is named. */
export function readOptions(
  reader: Reader,
  schema: z.ZodObject,
  node: Node,
  subject: Subject,
  at: Position,
): Options {
  const shape = describeShape(schema);
  const options: Record<string, unknown> = {};
  const places = new Map<string, Position>();
  const entries = entriesOf(reader, shape, node, subject);
  const takesParameters =
    shape.fields.get('uri')?.kind === 'endpoint' && !shape.fields.has('parameters');
  const parameters = takesParameters ? entries?.find(({ key }) => key === 'parameters') : undefined;
  // A missing option is no news beside a misspelt or faulty one.
  let explained = entries === undefined;

  for (const entry of entries ?? []) {
    if (entry === parameters) continue;
    const errorsBefore = reader.problems.errorCount;
    const name = fieldName(reader, shape, entry);
    const field = shape.fields.get(name);
    const [target, value] = !field
      ? readUndeclared(reader, shape, { ...entry, key: name }, subject)
      : name === 'uri' && takesParameters
        ? [name, readEndpoint(reader, entry.value, parameters?.value)]
        : [name, readValue(reader, field, entry.value, name, subject)];
    if (value === undefined) {
      explained ||= reader.problems.errorCount > errorsBefore;
      continue;
    }
    if (target === shape.inline?.name && places.has(target)) {
      reader.problems.error(
        'duplicate',
        `${subject.name} takes only one ${shape.inline.kind}.`,
        entry.at,
      );
    }
    options[target] = value;
    places.set(target, entry.value.kind === 'scalar' ? entry.value.at : entry.at);
  }

  for (const [name, field] of shape.fields) {
    if (places.has(name)) continue;
    if (field.defaultValue !== undefined) options[name] = field.defaultValue;
    else if (field.required && !explained) {
      reader.problems.error(
        'missing-option',
        `${subject.name} needs ${describeMissing(shape, name)}.`,
        at,
      );
    }
  }
  rememberPlaces(options, at, places);
  return options;
}

function describeMissing({ inline }: Shape, name: string): string {
  if (inline?.name !== name) return `the option "${name}"`;
  return inline.kind === 'format'
    ? 'a data format, such as json'
    : 'an expression, such as simple or constant';
}

/** The options that a node gives, with a shorthand spelt out. Undefined if it is no map of options. */
export function entriesOf(
  reader: Pick<Reader, 'problems'>,
  shape: Shape,
  node: Node,
  subject: Subject,
): readonly Entry[] | undefined {
  if (node.kind === 'map') return hoistClauses(reader, shape, node.entries);
  const { shorthand } = shape.meta;
  if (shorthand && (node.kind === 'list' || node.value !== null))
    return [{ key: shorthand, at: node.at, value: node }];
  if (isEmptyNode(node)) return [];
  const found = node.kind === 'list' ? 'a list' : 'a single value';
  reader.problems.error(
    'invalid-structure',
    `${subject.name} takes a map of options, not ${found}.`,
    node.at,
  );
  return undefined;
}

/** Clauses such as `doCatch`, and the verbs of a `rest`, may stand as steps; they move out to the option of their name. */
function hoistClauses(
  { problems }: Pick<Reader, 'problems'>,
  shape: Shape,
  entries: readonly Entry[],
): readonly Entry[] {
  const steps = entries.find(({ key }) => key === 'steps');
  if (steps?.value.kind !== 'list') return entries;
  const clauseOf = (item: Node): Entry | undefined => {
    const entry = item.kind === 'map' && item.entries.length === 1 ? item.entries[0] : undefined;
    const kind = entry && shape.fields.get(camelCase(entry.key))?.kind;
    return kind === 'object' || kind === 'array' ? entry : undefined;
  };
  const { items } = steps.value;
  const clauses = items.flatMap((item) => clauseOf(item) ?? []);
  if (clauses.length === 0) return entries;
  if (!shape.fields.has('steps'))
    problems.warn(
      'deprecated',
      'Current Camel wants these as options, not under "steps".',
      steps.at,
    );
  const remaining = {
    ...steps,
    value: { ...steps.value, items: items.filter((item) => !clauseOf(item)) },
  };
  const merged = new Map<string, Entry>();
  const kept = remaining.value.items.length > 0 || shape.fields.has('steps') ? [remaining] : [];
  for (const entry of [...kept, ...clauses, ...entries.filter((other) => other !== steps)]) {
    const name = camelCase(entry.key);
    const earlier = merged.get(name);
    const both = earlier && [...itemsOf(earlier.value), ...itemsOf(entry.value)];
    merged.set(
      name,
      both ? { ...earlier, value: { kind: 'list', items: both, at: entry.at } } : entry,
    );
  }
  return [...merged.values()];
}

/** The name that a key has today. Warns about older spellings. */
function fieldName(reader: Reader, shape: Shape, { key, at }: Entry): string {
  if (shape.fields.has(key)) return key;
  const camel = camelCase(key);
  const name = shape.otherNames.get(camel) ?? camel;
  const field = shape.fields.get(name);
  const known =
    field !== undefined ||
    reader.vocabulary.has('languages', name) ||
    reader.vocabulary.has('formats', name);
  if (known && name !== key && !field?.meta.aliases?.includes(key))
    warnOfOldSpelling(reader, key, name, at);
  return name;
}

export function warnOfOldSpelling(
  reader: Reader,
  written: string,
  current: string,
  at: Position,
): void {
  reader.problems.warn('deprecated', `"${written}" is an older spelling of "${current}".`, at);
}

function readUndeclared(
  reader: Reader,
  shape: Shape,
  entry: Entry,
  owner: Subject,
): [string, unknown] {
  const { key, at } = entry;
  const { inline } = shape;
  const inlineKind = inline?.kind === 'format' ? 'formats' : 'languages';
  if (inline && reader.vocabulary.has(inlineKind, key)) {
    const role = shape.fields.get(inline.name)?.kind === 'predicate' ? 'predicate' : 'value';
    return [
      inline.name,
      inline.kind === 'format'
        ? reader.nested.format(reader, entry)
        : reader.nested.language(reader, entry, role),
    ];
  }
  if (shape.meta.tuning?.includes(key)) {
    reader.problems.warn('no-effect', `"${key}" tunes the JVM, and has no effect here.`, at);
  } else if (!ANNOTATIONS.has(key) || owner.section === 'components') {
    const candidates = [
      ...shape.fields.keys(),
      ...(inline ? reader.vocabulary.names(inlineKind) : []),
    ];
    reader.problems.unknown({
      kind: 'option',
      name: key,
      at,
      candidates,
      owner,
      inline: inline?.kind,
    });
  }
  return [key, undefined];
}

export function itemsOf(node: Node): readonly Node[] {
  if (node.kind === 'list') return node.items;
  return isEmptyNode(node) ? [] : [node];
}

/** One option's value. Undefined if it is left out, or faulty and reported. */
export function readValue(
  reader: Reader,
  field: Field,
  node: Node,
  name: string,
  owner: Subject,
): unknown {
  switch (field.kind) {
    case 'node':
      return node;
    case 'unknown':
      return readFreeForm(reader, node);
    case 'steps':
      return reader.nested.steps(reader, node);
    case 'endpoint':
      return readEndpoint(reader, node, undefined);
    case 'expression':
    case 'predicate':
      return reader.nested.expression(
        reader,
        node,
        field.kind === 'predicate' ? 'predicate' : 'value',
        name,
      );
    case 'template':
    case 'condition': {
      if (node.kind === 'scalar' && (node.value === null || reader.text(node) === OMITTED))
        return undefined;
      if (node.kind === 'scalar' && reader.text(node).includes(UNRESOLVED)) return undefined;
      const role = field.kind === 'condition' ? 'predicate' : 'value';
      return reader.nested.language(reader, { key: 'simple', at: node.at, value: node }, role);
    }
    case 'object': {
      const subject = { name: field.meta.camelModel ?? name, section: 'models' } as const;
      return readOptions(reader, field.schema as z.ZodObject, node, subject, node.at);
    }
    case 'array':
    case 'commaList':
      return readList(reader, field, node, name, owner);
    case 'record':
      return readRecord(reader, field, node, name, owner);
    default:
      return readScalar(reader, field, node, name);
  }
}

function readScalar(reader: Reader, field: Field, node: Node, name: string): unknown {
  if (node.kind !== 'scalar') {
    reader.problems.error(
      'invalid-structure',
      `"${name}" takes a single value, not a ${node.kind}.`,
      node.at,
    );
    return undefined;
  }
  const text = reader.text(node);
  // An expression that is all an absent optional placeholder is the empty one.
  if (text === OMITTED && name === 'expression' && field.required) return '';
  if (text === OMITTED || text.includes(UNRESOLVED)) return undefined;
  if (field.kind !== 'string' && text === '') return undefined;
  if (field.meta.secret) reader.addSecret(text);
  const converted = convertScalar(field, text.replaceAll(OMITTED, ''));
  if ('value' in converted) return converted.value;
  reader.problems.error('invalid-value', `"${name}" ${converted.expected}`, node.at);
  return undefined;
}

function readList(reader: Reader, field: Field, node: Node, name: string, owner: Subject): unknown {
  const item = describeField((field.schema as z.ZodArray<z.ZodType>).element);
  const places = new Map<number, Position>();
  const values: unknown[] = [];
  for (const itemNode of itemsOf(node)) {
    const value = readValue(reader, item, itemNode, name, owner);
    if (value === undefined && node.kind === 'scalar') return undefined;
    const words = field.kind === 'commaList' && typeof value === 'string';
    for (const piece of words
      ? value
          .split(',')
          .map((word) => word.trim())
          .filter(Boolean)
      : [value]) {
      if (piece !== undefined) places.set(values.push(piece) - 1, itemNode.at);
    }
  }
  rememberPlaces(values, node.at, places);
  return values;
}

function readRecord(
  reader: Reader,
  field: Field,
  node: Node,
  name: string,
  owner: Subject,
): unknown {
  if (node.kind !== 'map') {
    if (!isEmptyNode(node))
      reader.problems.error('invalid-structure', `"${name}" takes a map.`, node.at);
    return undefined;
  }
  const item = describeField((field.schema as z.ZodRecord<z.ZodString, z.ZodType>).valueType);
  const record = Object.fromEntries(
    node.entries
      .map(({ key, value }) => [key, readValue(reader, item, value, key, owner)] as const)
      .filter(([, value]) => value !== undefined),
  );
  rememberPlaces(record, node.at, new Map(node.entries.map(({ key, value }) => [key, value.at])));
  return record;
}

function readFreeForm(reader: Reader, node: Node): unknown {
  if (node.kind === 'list') return node.items.map((item) => readFreeForm(reader, item));
  if (node.kind === 'map') {
    return Object.fromEntries(
      node.entries.map(({ key, value }) => [key, readFreeForm(reader, value)]),
    );
  }
  if (node.value !== '' && isEmptyNode(node)) return null;
  const text = reader.text(node);
  if (text === OMITTED) return undefined;
  return node.plain ? typeOfPlain(text) : text;
}
