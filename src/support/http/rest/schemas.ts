import type { Ajv2020, ErrorObject } from 'ajv/dist/2020.js';
import type { Context } from '../../../core/context.js';
import { LoadError } from '../../../core/problems.js';
import type { Located } from './contract-file.js';

/** Says what is wrong with a value; nothing if it fits. */
export type SchemaCheck = (value: unknown) => string | undefined;

/** `text` is for parameters and forms, whose numbers and booleans arrive as text. */
export type SchemaUse = 'request' | 'response' | 'text';

const ONE_SCHEMA = [
  ...['items', 'additionalProperties', 'not', 'if', 'then', 'else', 'contains', 'propertyNames'],
  ...['unevaluatedItems', 'unevaluatedProperties'],
];
const SCHEMA_LISTS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'];
const SCHEMA_MAPS = ['properties', 'patternProperties', 'dependentSchemas'];
const NOT_FOR_CHECKING =
  /^(\$(ref|id|schema|defs|anchor)|id|definitions|examples?|nullable|discriminator)$/;

/** Compiles the schemas of one contract. */
export class Schemas {
  private readonly names = new Map<string, string>();
  private readonly validators = new Map<SchemaUse, Ajv2020>();

  private constructor(private readonly create: (use: SchemaUse) => Ajv2020) {}

  static async load(context: Context): Promise<Schemas> {
    const ajv = await context.package<typeof import('ajv/dist/2020.js')>('ajv/dist/2020.js');
    const formats = await context.package<{ default: (ajv: Ajv2020) => void }>('ajv-formats');
    return new Schemas((use) => {
      const validator = new ajv.Ajv2020({
        strict: false,
        logger: false,
        ownProperties: true,
        unicodeRegExp: false,
        multipleOfPrecision: 9,
        coerceTypes: use === 'text' && 'array',
      });
      formats.default(validator);
      return validator;
    });
  }

  /** `subject` starts the complaint: "The body", as in "The body at /age must be integer". */
  compile(schema: Located, use: SchemaUse, subject: string): SchemaCheck {
    if (schema.value === undefined) return () => undefined;
    const ajv = this.validators.get(use) ?? this.create(use);
    this.validators.set(use, ajv);
    try {
      const fits = ajv.compile(this.convert(schema, use, ajv) as object);
      return (value) => (fits(value) ? undefined : complaint(subject, fits.errors?.at(-1)));
    } catch (error) {
      throw placed(error, schema);
    }
  }

  /** OpenAPI's dialects as plain JSON Schema, with each `$ref` naming a schema that Ajv holds. */
  private convert(schema: Located, use: SchemaUse, ajv: Ajv2020): unknown {
    if (typeof schema.value === 'boolean') return schema.value;
    const inner = (child: Located): unknown => this.convert(child, use, ajv);
    const plain = new Map<string, unknown>();
    for (const [key, child] of schema.entries()) {
      if (ONE_SCHEMA.includes(key)) plain.set(key, inner(child));
      else if (SCHEMA_LISTS.includes(key)) plain.set(key, child.items().map(inner));
      else if (SCHEMA_MAPS.includes(key))
        plain.set(
          key,
          Object.fromEntries(child.entries().map(([name, one]) => [name, inner(one)])),
        );
      else if (!NOT_FOR_CHECKING.test(key)) plain.set(key, child.value);
    }
    if (schema.target() !== schema) plain.set('$ref', this.nameOf(schema, use, ajv));
    modernise(plain, schema, use);
    const converted = Object.fromEntries(plain);
    if (schema.get('nullable').value !== true) return converted;
    return { if: { const: null }, else: converted };
  }

  private nameOf(reference: Located, use: SchemaUse, ajv: Ajv2020): string {
    reference.resolved();
    const target = reference.target();
    const key = `${use} ${target.id}`;
    const known = this.names.get(key);
    if (known !== undefined) return known;
    const name = `urn:schema:${this.names.size}`;
    this.names.set(key, name);
    try {
      ajv.addSchema(this.convert(target, use, ajv) as object, name);
    } catch (error) {
      throw placed(error, target);
    }
    return name;
  }
}

function modernise(plain: Map<string, unknown>, schema: Located, use: SchemaUse): void {
  for (const [flag, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    if (plain.get(flag) === true) plain.set(flag, plain.get(bound));
    else if (plain.get(flag) === false) plain.delete(flag);
  }
  if (plain.get('type') === 'file') plain.delete('type');
  const required = plain.get('required');
  const otherWayOnly = (name: string): boolean =>
    schema
      .get('properties')
      .get(name)
      .resolved()
      .get(use === 'response' ? 'writeOnly' : 'readOnly').value === true;
  if (!Array.isArray(required)) plain.delete('required');
  else
    plain.set(
      'required',
      (required as string[]).filter((name) => !otherWayOnly(name)),
    );
}

function placed(error: unknown, schema: Located): LoadError {
  if (error instanceof LoadError) return error;
  return schema.fault(`This schema is faulty: ${(error as Error).message}`);
}

function complaint(subject: string, error: ErrorObject | undefined): string {
  const { allowedValues, additionalProperty } = (error?.params ?? {}) as Record<string, unknown>;
  const detail = allowedValues ?? additionalProperty;
  const place = error?.instancePath ? ` at ${error.instancePath}` : '';
  return `${subject}${place} ${error?.message}${detail ? `: ${JSON.stringify(detail)}` : ''}.`;
}
