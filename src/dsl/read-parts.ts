import * as z from 'zod';
import type { Definition } from '../core/definitions.js';
import type { ExpressionModel, FormatModel, StepModel } from '../core/model.js';
import { type Entry, isEmptyNode, type MapNode, type Node, nodeOf } from '../core/nodes.js';
import { camelCase } from '../core/words.js';
import { describeField } from './fields.js';
import { itemsOf, readOptions, warnOfOldSpelling } from './read-options.js';
import type { PartReaders, Reader } from './reader.js';

export const STEP_OPTIONS = {
  id: z.string().optional(),
  description: z.string().optional(),
  disabled: z.boolean().default(false).describe('Leaves the step out.'),
};

export const LANGUAGE_OPTIONS = {
  trim: z.boolean().default(true).describe('Removes white space around the expression.'),
  resultType: z.string().optional().describe('The Java type to convert the result to.'),
};

const FORMAT_OPTIONS = { id: z.string().optional() };

const extended = new WeakMap<Definition, z.ZodObject>();

/** A definition's options together with those that all of its kind have. */
export function withCommonOptions(definition: Definition, common: z.ZodRawShape): z.ZodObject {
  let schema = extended.get(definition);
  if (!schema) {
    const { options } = definition;
    const shorthand =
      options.shape.expression instanceof z.ZodString ? { shorthand: 'expression' } : {};
    schema = z
      .object({ ...common, ...options.shape })
      .meta({ ...shorthand, ...describeField(options).meta });
    extended.set(definition, schema);
  }
  return schema;
}

type Declared = Pick<StepModel, 'name' | 'options' | 'at' | 'parts' | 'faulty'>;

export function readDeclared(
  reader: Reader,
  definition: Definition,
  schema: z.ZodObject,
  entry: Entry,
): Declared {
  const { name } = definition;
  const subject = {
    name: describeField(schema).meta.camelModel ?? name,
    section: 'models',
  } as const;
  const { value, parts, faulty } = reader.collect(() =>
    readOptions(reader, schema, entry.value, subject, entry.at),
  );
  return { name, options: value, at: entry.at, parts, faulty };
}

/** `timer: {period: 50}` as `{uri: timer, parameters: {period: 50}}`. */
export function endpointForm(reader: Pick<Reader, 'problems'>, { key, at, value }: Entry): MapNode {
  reader.problems.warn(
    'deprecated',
    `Current Camel wants this written as "uri: ${key}" with "parameters".`,
    at,
  );
  const entries = [
    { key: 'uri', at, value: nodeOf(key, at) },
    { key: 'parameters', at, value },
  ];
  return { kind: 'map', entries, at };
}

function readStep(reader: Reader, node: Node): StepModel | undefined {
  const { problems, vocabulary } = reader;
  const [first, ...strays] = node.kind === 'map' ? node.entries : [];
  let entry =
    node.kind === 'scalar' && node.value
      ? { key: node.value, at: node.at, value: nodeOf(null, node.at) }
      : first;
  if (!entry) {
    problems.error(
      'invalid-structure',
      'A step is expected here, such as "- log: hello".',
      node.at,
    );
    return undefined;
  }
  let name = camelCase(entry.key);
  if (!vocabulary.has('steps', name) && vocabulary.has('components', entry.key)) {
    name = 'to';
    entry = { key: name, at: entry.at, value: endpointForm(reader, entry) };
  }
  const definition = vocabulary.loaded('steps', name);
  if (!definition) {
    problems.unknown({
      kind: 'step',
      name: entry.key,
      at: entry.at,
      candidates: vocabulary.names('steps'),
    });
    return undefined;
  }
  if (name !== entry.key) warnOfOldSpelling(reader, entry.key, name, entry.at);
  for (const { key, at } of strays) {
    problems.error(
      'invalid-structure',
      `"${key}" stands beside ${name}. Indent it further, or make it a step with "- ".`,
      at,
    );
  }
  if (strays.length > 0 && isEmptyNode(entry.value)) return undefined;
  const declared = readDeclared(
    reader,
    definition,
    withCommonOptions(definition, STEP_OPTIONS),
    entry,
  );
  const { id, description, disabled } = declared.options as z.output<
    z.ZodObject<typeof STEP_OPTIONS>
  >;
  return reader.addPart({ kind: 'step', ...declared, id, description, disabled });
}

function steps(reader: Reader, node: Node): StepModel[] {
  // A faulty step is left out; it must not count against the step around it.
  return itemsOf(node).flatMap((item) => {
    const { value, parts } = reader.collect(() => readStep(reader, item));
    for (const part of parts) reader.addPart(part);
    return value ?? [];
  });
}

function language(
  reader: Reader,
  entry: Entry,
  role: ExpressionModel['role'],
): ExpressionModel | undefined {
  const { vocabulary } = reader;
  const definition = vocabulary.loaded('languages', camelCase(entry.key));
  if (!definition) {
    reader.problems.unknown({
      kind: 'language',
      name: entry.key,
      at: entry.at,
      candidates: vocabulary.names('languages'),
    });
    return undefined;
  }
  // `constant:` with nothing after it is the empty text.
  const value =
    entry.value.kind === 'scalar'
      ? { ...entry.value, value: entry.value.value ?? '' }
      : entry.value;
  const declared = readDeclared(
    reader,
    definition,
    withCommonOptions(definition, LANGUAGE_OPTIONS),
    { ...entry, value },
  );
  return reader.addPart({ kind: 'expression', ...declared, role });
}

function expression(
  reader: Reader,
  node: Node,
  role: ExpressionModel['role'],
  optionName: string,
): ExpressionModel | undefined {
  const entries =
    node.kind === 'map'
      ? node.entries.filter(({ key }) => key !== 'id' && key !== 'description')
      : [];
  const [entry] = entries;
  if (!entry || entries.length > 1) {
    const message = `"${optionName}" takes one language with its text, such as "simple: ..." or "constant: ...".`;
    reader.problems.error('invalid-structure', message, node.at);
    return undefined;
  }
  return entry.key === 'expression'
    ? expression(reader, entry.value, role, optionName)
    : language(reader, entry, role);
}

function format(reader: Reader, entry: Entry): FormatModel | undefined {
  const { vocabulary } = reader;
  const definition = vocabulary.loaded('formats', camelCase(entry.key));
  if (definition)
    return reader.addPart({
      kind: 'format',
      ...readDeclared(reader, definition, withCommonOptions(definition, FORMAT_OPTIONS), entry),
    });
  reader.problems.unknown({
    kind: 'format',
    name: entry.key,
    at: entry.at,
    candidates: vocabulary.names('formats'),
  });
  return undefined;
}

export const partReaders: PartReaders = { steps, expression, language, format };
