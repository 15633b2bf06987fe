import type * as z from 'zod';
import type { Definition } from '../core/definitions.js';
import type { DefinitionKind, Vocabulary } from '../core/plugins.js';
import { describeField, describeShape, type Field } from '../dsl/fields.js';
import { LANGUAGE_OPTIONS, STEP_OPTIONS, withCommonOptions } from '../dsl/read-parts.js';
import { ROUTE_OPTIONS } from '../dsl/read-route.js';
import { definitionsOf } from './entries.js';
import { itemOf } from './option-rows.js';

type Schema = Record<string, unknown>;

const ref = (name: string): Schema => ({ $ref: `#/definitions/${name}` });
const closed = (properties: Record<string, Schema>): Schema => ({
  type: 'object',
  properties,
  additionalProperties: false,
});
const listOf = (item: Schema): Schema => ({ type: 'array', items: item });

/** YAML types what camelts reads as text, and any value may be a {{placeholder}}. */
const SCALAR: Schema = { type: ['string', 'number', 'boolean', 'null'] };
const ANNOTATIONS = { id: SCALAR, description: SCALAR, note: SCALAR };

/** A draft-07 JSON Schema of route files in today's spelling, for editors. */
export async function routeFileSchema(vocabulary: Vocabulary): Promise<Schema> {
  const writer = new SchemaWriter(vocabulary);
  const named = async (
    kind: DefinitionKind,
    schemaOf: (definition: Definition) => z.ZodObject,
  ): Promise<Record<string, Schema>> => {
    const properties: Record<string, Schema> = {};
    for (const [name, definition] of await definitionsOf(vocabulary, kind)) {
      writer.definitions[`${kind}.${name}`] = {
        description: definition.summary,
        ...writer.object(schemaOf(definition)),
      };
      properties[name] = ref(`${kind}.${name}`);
    }
    return properties;
  };
  const steps = await named('steps', (step) => withCommonOptions(step, STEP_OPTIONS));
  const languages = await named('languages', (language) =>
    withCommonOptions(language, LANGUAGE_OPTIONS),
  );
  const elements = await named('elements', ({ options }) => options);
  await named('formats', ({ options }) => options);
  const from = writer.field(describeField(ROUTE_OPTIONS.shape.from));
  const schemes = vocabulary.names('components').sort();
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'camelts route file',
    anyOf: [
      listOf(closed({ ...elements, from })),
      { type: 'object', required: ['apiVersion', 'kind'] },
    ],
    definitions: {
      step: { anyOf: [{ ...closed(steps), maxProperties: 1 }, { enum: Object.keys(steps) }] },
      expression: closed({ ...languages, ...ANNOTATIONS }),
      endpoint: { type: 'string', examples: schemes.map((scheme) => `${scheme}:`) },
      parameters: { allOf: await writer.parametersByScheme() },
      ...writer.definitions,
    },
  };
}

class SchemaWriter {
  readonly definitions: Record<string, Schema> = {};
  private readonly shared = new Map<z.ZodType, string>();

  constructor(private readonly vocabulary: Vocabulary) {}

  /** Completes `parameters` with the options of the component that `uri` names. */
  async parametersByScheme(): Promise<Schema[]> {
    return (await definitionsOf(this.vocabulary, 'components')).map(([scheme, { options }]) => ({
      if: {
        properties: { uri: { pattern: `^${scheme.replace(/[.+]/g, '\\$&')}(:|$)` } },
        required: ['uri'],
      },
      // Left open: endpoint options ignore letter case, and some components pass unknown ones on.
      then: { properties: { parameters: { properties: this.properties(options) } } },
    }));
  }

  object(schema: z.ZodObject): Schema {
    const { fields, meta, inline } = describeShape(schema);
    const properties: Record<string, Schema> = { ...ANNOTATIONS };
    const inlineKind = inline?.kind === 'format' ? 'formats' : 'languages';
    for (const name of inline ? this.vocabulary.names(inlineKind) : [])
      properties[name] = ref(`${inlineKind}.${name}`);
    for (const name of meta.tuning ?? [])
      properties[name] = { description: 'Tunes the JVM; no effect here.' };
    Object.assign(properties, this.properties(schema));
    const takesParameters = fields.get('uri')?.kind === 'endpoint';
    if (takesParameters) properties.parameters ??= { type: ['object', 'null'] };
    if (fields.has('steps')) properties.steps = this.stepsWithClauses(fields);
    const required = [...fields].flatMap(([name, field]) =>
      field.required && name !== inline?.name && !field.meta.aliases ? [name] : [],
    );
    const full = {
      ...closed(properties),
      required,
      ...(takesParameters ? { allOf: [ref('parameters')] } : {}),
    };
    const shorthand = fields.get(meta.shorthand ?? '');
    const bare =
      shorthand?.kind === 'array' || shorthand?.kind === 'steps' ? this.field(shorthand) : SCALAR;
    return { anyOf: [full, shorthand ? bare : { type: 'null' }] };
  }

  field(field: Field): Schema {
    const { meta, defaultValue } = field;
    const simple = defaultValue !== undefined && typeof defaultValue !== 'object';
    return {
      description: meta.description,
      default: simple ? defaultValue : undefined,
      ...this.typeOf(field),
    };
  }

  private properties(schema: z.ZodObject): Record<string, Schema> {
    const entries = [...describeShape(schema).fields].flatMap(([name, field]) =>
      field.kind === 'format'
        ? []
        : [name, ...(field.meta.aliases ?? [])].map(
            (spelling) => [spelling, this.field(field)] as const,
          ),
    );
    return Object.fromEntries(entries);
  }

  /** Clauses such as `doCatch` may stand among the steps. */
  private stepsWithClauses(fields: ReadonlyMap<string, Field>): Schema {
    const clauses = [...fields].filter(([, { kind }]) => kind === 'object' || kind === 'array');
    const clause = closed(
      Object.fromEntries(clauses.map(([name, field]) => [name, this.field(field)])),
    );
    return {
      type: ['array', 'null'],
      items: clauses.length > 0 ? { anyOf: [ref('step'), clause] } : ref('step'),
    };
  }

  private typeOf(field: Field): Schema {
    switch (field.kind) {
      case 'node':
      case 'unknown':
        return {};
      case 'steps':
        return listOf(ref('step'));
      case 'expression':
      case 'predicate':
        return { allOf: [ref('expression')] };
      case 'endpoint':
        return { allOf: [ref('endpoint')] };
      case 'object':
        return { allOf: [this.nested(field.schema as z.ZodObject)] };
      case 'record':
        return { type: ['object', 'null'] };
      case 'array':
      case 'commaList': {
        const item = this.typeOf(itemOf(field));
        return { anyOf: [listOf(item), item] };
      }
      case 'boolean':
        return {
          anyOf: [{ type: 'boolean' }, { type: 'string', pattern: '^(true|false)$|\\{\\{' }],
        };
      case 'enum': {
        const choices = (field.schema as z.ZodEnum).options.map(String);
        const anyCase = choices
          .join('|')
          .replace(/[^\w|]/g, '.')
          .replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);
        return {
          anyOf: [
            { enum: choices },
            { type: ['string', 'number', 'boolean'], pattern: `^(${anyCase})$|\\{\\{` },
          ],
        };
      }
      default:
        return SCALAR;
    }
  }

  /** By reference, since nested options may be shared or recursive. */
  private nested(schema: z.ZodObject): Schema {
    let name = this.shared.get(schema);
    if (name === undefined) {
      this.shared.set(schema, (name = `options.${this.shared.size + 1}`));
      this.definitions[name] = this.object(schema);
    }
    return ref(name);
  }
}
